"""The operator's tools: start-up, backups, the doctor and the demo."""

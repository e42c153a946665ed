"""Scoring rules, one a file, behind the interface in `base`."""

"""Shortcuts past Django's slower paths, for what a whole room does at once."""

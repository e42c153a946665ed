"""Placement methods, one a file, behind the interface in `base`."""

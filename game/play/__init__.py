"""Runs, moves and the hall of fame."""

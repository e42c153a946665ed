"""Kiosk mode for fairs and museums."""

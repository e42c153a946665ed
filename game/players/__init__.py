"""Guests, accounts and signing in."""

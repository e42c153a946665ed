"""Explanations, hints, rivals and the science page."""

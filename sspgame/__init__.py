"""Wiring: settings, URLs, the ASGI application and the `sspgame` command."""

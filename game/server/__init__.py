"""The HTTP and websocket server: daphne with its limits, static files, logs and error pages."""

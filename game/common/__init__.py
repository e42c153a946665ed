"""What every feature stands on: live push, sockets, limits, errors and page helpers."""

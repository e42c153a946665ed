"""News for open pages: websockets, the hub between processes, and feeds of snapshots."""

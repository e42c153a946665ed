"""Pages and JSON, one module for each of the three who ask: hosts, players and the projector."""

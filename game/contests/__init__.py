"""Live contests: hosts, players and the projector."""

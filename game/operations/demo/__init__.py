"""A term of play by bots, for `sspgame demo`."""

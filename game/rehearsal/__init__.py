"""`sspgame rehearse`: a contest full of bots, on a server of its own."""

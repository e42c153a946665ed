"""Running the game: start-up, backups, checks and upkeep."""

"""The page on the science behind the game."""

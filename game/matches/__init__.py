"""Best Spot: matches alone, on the town of the day, in duels and in rooms, and the rating that they give."""

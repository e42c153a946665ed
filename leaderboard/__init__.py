"""Ranking, with no water in it: results, ties, totals and the freeze."""

"""Ranking, with no water in it: results, ties, totals, clocks, the freeze and the rating."""

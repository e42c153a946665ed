"""Bounds that the clock and every format share."""

from datetime import timedelta

MAX_ROUND_SECONDS = 7 * 24 * 3600
# A round is settled this long after its deadline, so that moves which arrived in time can reach the database.
GRACE = timedelta(seconds=1.5)

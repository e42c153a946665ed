"""The time steps in which a contaminant is followed."""

STEP = 1800  # s
STEPS_AN_HOUR = 3600 // STEP
NEVER = 255  # in place of a step
NOT_REACHED = -1.0  # in place of a time in an explanation

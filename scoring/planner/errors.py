"""The planner's error."""

from scoring.messages import ScoringError


class PlanError(ScoringError):
    """The planner's input is wrong. The planner has no pages, so its messages are not translated."""

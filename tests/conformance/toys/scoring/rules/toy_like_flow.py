"""A subclass of a shipped rule, as release 1.0.0 allowed. It has that rule's tips and hunt, but no script."""

from scoring.rules.flow import Flow


class LikeFlow(Flow):
    name = "toy_like_flow"

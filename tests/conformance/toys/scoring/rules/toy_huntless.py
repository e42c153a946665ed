"""The same rule, which declares that it supports nothing."""

from scoring.rules.toy_nearby import Nearby


class Huntless(Nearby):
    name = "toy_huntless"
    supports = frozenset()
    wording = Nearby.wording

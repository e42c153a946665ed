"""A stored town, unpacked for Best Spot or made into a level for a round."""

import secrets

from game.common.memory import Memory
from game.levels.actions import add_revision
from game.levels.models import Level, Revision
from game.towns.models import Town
from scoring.towns import Puzzle

_puzzles: Memory[Puzzle] = Memory(300)  # every running match has a town of its own


def load_puzzle(town: Town) -> Puzzle:
    return _puzzles.get(town.memory_key, lambda: Puzzle.unpack(_packed(town)))


def as_revision(town: Town) -> Revision:
    """Its level has no current revision, so nothing but a round can open it."""
    level = Level.objects.create(slug=f"town-{secrets.token_hex(8)}", title=town.name, tier=town.tier)
    town.revision = revision = add_revision(level, _packed(town), load_puzzle(town).level, make_current=False)
    town.save(update_fields=["revision"])
    return revision


def _packed(town: Town) -> bytes:
    return bytes(Town.objects.values_list("packed", flat=True).get(pk=town.pk))

"""How rounds are played. Each format is a module or package of its name, with one subclass of `RoundFormat`."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from game.contests.formats.base import RoundFormat
from game.contests.formats.forms import RoundForm
from game.contests.formats.plan import Plan
from game.contests.models import Round

__all__ = ["Plan", "RoundForm", "RoundFormat", "all_formats", "format_of"]


@cache
def all_formats() -> Mapping[str, type[RoundFormat]]:
    """By name, in the order in which the console offers them. A new round has the first, unless it asks for another."""
    found = [
        value
        for module in pkgutil.iter_modules(__path__)
        for value in vars(importlib.import_module(f"{__name__}.{module.name}")).values()
        if isinstance(value, type)
        and issubclass(value, RoundFormat)
        and vars(value).get("name") == module.name
    ]
    return {format_.name: format_ for format_ in sorted(found, key=lambda format_: format_.list_position)}


def format_of(round_: Round) -> RoundFormat:
    return all_formats()[round_.format](round_)

"""Scoring rules, one a file, behind the interface in `base`."""

import importlib
import pkgutil
from functools import cache

from scoring.level_settings import shown
from scoring.messages import ScoringError, gettext_noop
from scoring.rules.base import LevelRule


def rule_names() -> list[str]:
    """Every rule that a level file can name, `classic` first."""
    return sorted(filter(_rule_in, _module_names()), key=lambda name: (name != "classic", name))


def rule_class(name: object) -> type[LevelRule]:
    # The name may come from a stranger's file, so it only ever picks among this folder's modules.
    found = _rule_in(name) if isinstance(name, str) and name in _module_names() else None
    if found is None:
        template = gettext_noop("There is no rule called “%(name)s”. The rules are: %(rules)s.")
        raise ScoringError(template, name=shown(name), rules=", ".join(rule_names()))
    return found


@cache
def _module_names() -> frozenset[str]:
    return frozenset(module.name for module in pkgutil.iter_modules(__path__))


def _rule_in(module_name: str) -> type[LevelRule] | None:
    for value in vars(importlib.import_module(f"{__name__}.{module_name}")).values():
        is_rule = isinstance(value, type) and issubclass(value, LevelRule)
        if is_rule and getattr(value, "name", None) == module_name:
            rule: type[LevelRule] = value
            return rule
    return None

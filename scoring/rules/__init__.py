"""Scoring rules, each in a module or package of its name, behind the interface in `base`."""

import importlib
import pkgutil
from functools import cache

from scoring.messages import ScoringError, gettext_noop, shown
from scoring.rules.base import Feature, LevelRule

DEFAULT_RULE = "classic"  # of a level file that names none


def rule_names() -> list[str]:
    """Every rule that a level file can name, the default first."""
    return sorted(filter(_rule_in, _module_names()), key=lambda name: (name != DEFAULT_RULE, name))


def all_rules() -> list[type[LevelRule]]:
    """In the order in which lists offer them."""
    return sorted(map(rule_class, rule_names()), key=lambda rule: (rule.wording is None, rule.list_position))


def rules_supporting(feature: Feature) -> list[str]:
    """The names of the rules that declare `feature`."""
    return [rule.name for rule in all_rules() if feature in rule.supports]


def rule_class(name: object) -> type[LevelRule]:
    """The rule called `name`. Raises ScoringError."""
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

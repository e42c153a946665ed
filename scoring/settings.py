"""The values that a level file may set, described once for validation, forms and the manual."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scoring.messages import ScoringError, gettext_noop, shown

Settings = Mapping[str, Any]  # shaped like the level file: settings["leak"]["flow"]


@dataclass(frozen=True)
class Setting:
    """One value. `key` is "table.name"; a default of None makes it optional."""

    key: str
    label: str  # a template marked with gettext_noop
    default: float | int | bool | str | None
    minimum: float = 0
    maximum: float = math.inf
    unit: str = ""
    kind: type = float  # float, int, bool, or str with `choices`
    choices: tuple[str, ...] = ()
    choice_labels: tuple[str, ...] = ()  # a template for each choice; without them, forms show the choices

    @property
    def table(self) -> str:
        return self.key.rpartition(".")[0]

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    def clean(self, value: object) -> Any:
        """`value` in its proper type, or the default for None. Raises ScoringError."""
        if value is None:
            return self.default
        if self.kind is bool:
            if isinstance(value, bool):
                return value
            template = gettext_noop("%(key)s must be true or false, not “%(value)s”.")
            raise ScoringError(template, key=self.key, value=shown(value))
        if self.kind is str:
            if value in self.choices:
                return value
            template = gettext_noop("%(key)s must be one of %(choices)s, not “%(value)s”.")
            raise ScoringError(template, key=self.key, choices=", ".join(self.choices), value=shown(value))
        return self._clean_number(value)

    def _clean_number(self, value: object) -> Any:
        if isinstance(value, bool) or not isinstance(value, int | float):
            template = gettext_noop("%(key)s must be a number without quotes or unit, not “%(value)s”.")
            raise ScoringError(template, key=self.key, value=shown(value))
        if not self.minimum <= value <= self.maximum or abs(value) == math.inf:
            raise ScoringError(
                gettext_noop("%(key)s must be from %(minimum)s to %(maximum)s, not %(value)s."),
                key=self.key,
                minimum=f"{self.minimum:.15g}",
                maximum=f"{self.maximum:.15g} {self.unit}".strip(),
                value=shown(value),
            )
        if self.kind is int and value != int(value):
            template = gettext_noop("%(key)s must be a whole number, not %(value)s.")
            raise ScoringError(template, key=self.key, value=shown(value))
        return self.kind(value)

"""The configuration file of the thesis's pipeline (Arbesser-Rastburg 2019, 4.2.1 and appendix)."""

import contextlib
import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from scoring.messages import shown
from scoring.methods.options import RANGES
from scoring.planner.colours import COLOUR_MAPS, REVERSED, Style
from scoring.planner.errors import PlanError
from scoring.planner.files import File, read_text
from scoring.settings import Setting
from scoring.text import parse_number

MOST_MEGABYTES = 2
# The thesis scores the two graph methods as Casillas does (4.2.2.9).
PLACEMENT_TYPES = {
    "Casillas": ("classic", None),
    "SPUDU": ("spudu", None),
    "ShortestPath1": ("classic", "shortest-path-1"),
    "ShortestPath2": ("classic", "shortest-path-2"),
}
OPTIMISER_OPTIONS = {
    "de": {"Population": "population", "Generations": "generations", "F": "weight", "CR": "crossover"},
    "ga": {
        "Population": "population",
        "Generations": "generations",
        "Recombination": "crossover",
        "Mutation": "mutation",
    },
}
SPUDU_SETTINGS = {"omega": "omega", "sd": "deviation", "mcruns": "runs"}
MATRICES = ("SensitivityMatrix", "ResidualMatrix")


def _choice(key: str, *choices: str) -> Setting:
    return Setting(key, key, None, kind=str, choices=choices)


def _number(key: str, low: float, high: float, kind: type = float) -> Setting:
    return Setting(key, key, None, low, high, kind=kind)


def _names(key: str) -> Setting:
    return Setting(key, key, None, kind=list)


KEYS = (
    *(_choice(f"{matrix}.input_parameter", "demand", "emittercoefficient") for matrix in MATRICES),
    # A junction's elevation is fixed, so its pressure and its head drop by the same metres.
    *(_choice(f"{matrix}.output_parameter", "pressure", "head") for matrix in MATRICES),
    *(_number(f"{matrix}.perturbation", 0.001, 10_000) for matrix in MATRICES),
    _choice("SensorPlacement.osp_type", *PLACEMENT_TYPES),
    _names("SensorPlacement.a"),
    _names("PositionFiltering.id"),
    _names("PositionFiltering.description"),
    _names("PositionFiltering.tag"),
    _number("PositionFiltering.demand", -1e6, 1e6),
    _choice("Optimizer.Type", "DE", "GA"),
    _number("Optimizer.Population", *RANGES["population"], int),
    _number("Optimizer.Generations", *RANGES["generations"], int),
    _number("Optimizer.F", *RANGES["weight"]),
    _number("Optimizer.CR", *RANGES["crossover"]),
    _number("Optimizer.Recombination", *RANGES["crossover"]),
    _number("Optimizer.Mutation", *RANGES["mutation"]),
    _number("SPUDU.omega", 0, 100),
    _number("SPUDU.sd", 0, 100),
    _number("SPUDU.mcruns", 2, 100_000, int),
    Setting("Plotting.robust", "Plotting.robust", None, kind=bool),
    _choice("Plotting.colormap", *COLOUR_MAPS, *(name + REVERSED for name in COLOUR_MAPS)),
)
SECTIONS = (
    *dict.fromkeys(key.table for key in KEYS),
    "ShortestPath1",
    "ShortestPath2",
    "Casillas",
    "PostgreSQL",
)


@dataclass(frozen=True)
class Leak:
    kind: Literal["demand", "emitter"]
    size: float  # L/s; for an emitter, L/s at one metre of pressure


@dataclass(frozen=True)
class Config:
    """Checked values by "Section.key", in the thesis's spelling. Absent keys are left out."""

    values: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def rule(self) -> str | None:
        kind = self.values.get("SensorPlacement.osp_type")
        return PLACEMENT_TYPES[kind][0] if kind else None

    @property
    def method(self) -> str | None:
        _, method = PLACEMENT_TYPES[self.values.get("SensorPlacement.osp_type", "Casillas")]
        return method or self.values.get("Optimizer.Type", "").lower() or None

    @property
    def style(self) -> Style:
        return Style(
            self.values.get("Plotting.colormap", "viridis"), self.values.get("Plotting.robust", False)
        )

    def section(self, name: str) -> dict[str, Any]:
        """The values of the section called `name`, by their keys within it."""
        prefix = f"{name}."
        return {
            key.removeprefix(prefix): value for key, value in self.values.items() if key.startswith(prefix)
        }

    def leak(self, matrix: str) -> Leak | None:
        """The leak that the section called `matrix` describes, if it gives one."""
        section = self.section(matrix)
        if "perturbation" not in section:
            return None
        by_emitter = section.get("input_parameter") == "emittercoefficient"
        return Leak("emitter" if by_emitter else "demand", section["perturbation"])

    def rule_options(self) -> dict[str, Any]:
        """What the file says about any rule's options, by their keys in a level file."""
        options = {f"spudu.{SPUDU_SETTINGS[key]}": value for key, value in self.section("SPUDU").items()}
        if leak := self.leak("ResidualMatrix") or self.leak("SensitivityMatrix"):
            options["leak.flow"] = leak.size
        return options

    def options(self, method: str) -> dict[str, Any]:
        """The settings for `method`, by their names in `Options`."""
        names = OPTIMISER_OPTIONS["ga" if method == "ga" else "de"]
        return {names[key]: value for key, value in self.section("Optimizer").items() if key in names}


def read_config(file: File) -> Config:
    """The TOML configuration at the path `file`. Raises PlanError."""
    try:
        # Text pasted from a page has no-break spaces, and may have its code fence.
        text = read_text(file, MOST_MEGABYTES).replace("\xa0", " ")
        tables = tomllib.loads(re.sub(r"(?m)^```\w*", "", text))
        repr(tables)  # fails on a hexadecimal number that is too long for any message to show
    except (ValueError, RecursionError) as error:
        raise PlanError(f"{Path(file).name} is not valid TOML: {shown(str(error))}") from None
    if not tables:
        raise PlanError(f"{Path(file).name} holds no settings.")
    values: dict[str, Any] = {}
    notes: list[str] = []
    for typed, table in tables.items():
        section = _spelling(typed, SECTIONS)
        if not isinstance(table, dict):
            notes.append(f"The key {shown(typed)} stands outside any section and is ignored.")
        elif section == "PostgreSQL":
            notes.append("The section [PostgreSQL] is ignored: the planner writes files, not a database.")
        elif section is None:
            notes.append(f"The unknown section [{shown(typed)}] is ignored.{_hint(typed, SECTIONS)}")
        else:
            _read_section(section, table, values, notes)
    for matrix in MATRICES:
        if f"{matrix}.input_parameter" in values and f"{matrix}.perturbation" not in values:
            notes.append(f"[{matrix}] gives no perturbation, so it is ignored.")
    if values.get("Optimizer.Type") == "GA" and values.keys() & {"Optimizer.F", "Optimizer.CR"}:
        notes.append("F and CR belong to DE and are ignored. GA takes Recombination and Mutation.")
    return Config(values, tuple(notes))


def _read_section(section: str, table: Mapping[str, Any], values: dict[str, Any], notes: list[str]) -> None:
    settings = {setting.name: setting for setting in KEYS if setting.table == section}
    for typed, value in table.items():
        name = _spelling(typed, settings)
        if name is None:
            notes.append(f"The unknown key {section}.{shown(typed)} is ignored.{_hint(typed, settings)}")
        elif settings[name].key in values:
            raise PlanError(f"{settings[name].key} is given twice.")
        elif name == "colormap" and _spelling(str(value), settings[name].choices) is None:
            known = ", ".join(COLOUR_MAPS)
            notes.append(f"The colormap {shown(value)} is not among {known}, so the maps use viridis.")
        else:
            values[settings[name].key] = _clean(settings[name], value)


def _clean(setting: Setting, value: Any) -> Any:
    if setting.kind is list:
        names = value if isinstance(value, list) else [value]
        if any(type(name) not in (str, int) for name in names):
            raise PlanError(f"{setting.key} must be a list of names in quotes, not {shown(value)}.")
        return tuple(dict.fromkeys(filter(None, (str(name).strip() for name in names))))
    # The thesis quotes its truth values, so anything may come quoted.
    if isinstance(value, str) and setting.kind is bool:
        value = {"true": True, "false": False}.get(value.strip().lower(), value)
    elif isinstance(value, str) and setting.kind is str:
        value = _spelling(value, setting.choices) or value
    elif isinstance(value, str):
        with contextlib.suppress(ValueError):
            value = parse_number(value)
    return setting.clean(value)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _spelling(typed: str, known: Iterable[str]) -> str | None:
    return next((name for name in known if _plain(name) == _plain(typed)), None)


def _hint(typed: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(typed, list(known), n=1)
    return f" Did you mean {close[0]}?" if close else ""

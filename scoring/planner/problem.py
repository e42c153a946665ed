"""Turns the planner's input into a level that any method can solve."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from scoring.build import prepare
from scoring.inp import InpFile, Source
from scoring.inp.errors import listed
from scoring.level import Level
from scoring.level.assembly import assemble
from scoring.level.file import clean_settings
from scoring.planner.candidates import candidate_sites
from scoring.planner.config import MATRICES, Config, Leak
from scoring.planner.errors import PlanError
from scoring.planner.files import File
from scoring.planner.matrices import Matrix, read_matrix, read_sigma
from scoring.planner.signatures import Sources, leaks_at, narrowed, rule_data
from scoring.rules import rule_class, rules_supporting
from scoring.rules.base import Element, Feature, Floats, LevelRule, Progress, Study


@dataclass(frozen=True)
class Request:
    network: Source
    rule: str
    most_sensors: int
    config: Config
    settings: Mapping[str, Any]  # as in a level file; they win over the configuration
    sensitivity: File | None = None
    residual: File | None = None
    sigma: File | None = None


@dataclass(frozen=True)
class Problem:
    level: Level
    model: InpFile
    events_at: Element | None


def set_up(request: Request, progress: Progress) -> Problem:
    """The level that `request` describes, simulated or from its matrices. `progress` hears the share done."""
    rule = rule_class(request.rule)
    _check_inputs(request, rule)
    study = prepare(request.network, _settings(request, rule), progress)
    candidates = candidate_sites(study, request.config.section("PositionFiltering"))
    sources = _sources(request, study) if Feature.MATRICES in rule.supports else None
    study = _limited(narrowed(study, sources) if sources else study, candidates, request.most_sensors)
    if sources is None:
        level = assemble("plan", rule(rule.simulate(study)), study.settings)
        return Problem(level, study.inp, rule.target_element)
    data = rule_data(study, sources, _read_sigma(request.sigma, study) if request.sigma else None)
    return Problem(assemble("plan", rule(data), study.settings), study.inp, leaks_at(study, sources))


def _check_inputs(request: Request, rule: type[LevelRule]) -> None:
    emitters = any(leak and leak.kind == "emitter" for leak in map(request.config.leak, MATRICES))
    if (request.sensitivity or request.residual or emitters) and Feature.MATRICES not in rule.supports:
        raise PlanError(
            f"Ready matrices and emitters work with {_rules_with(Feature.MATRICES)}, not {rule.name}."
        )
    if request.sigma and Feature.SIGMA_FILE not in rule.supports:
        raise PlanError(
            f"A sigma file works with the rule {_rules_with(Feature.SIGMA_FILE)}, not {rule.name}."
        )


def _rules_with(feature: Feature) -> str:
    *others, last = rules_supporting(feature)
    return f"{', '.join(others)} and {last}" if others else last


def _settings(request: Request, rule: type[LevelRule]) -> dict[str, Any]:
    settings: dict[str, Any] = {"installed": request.config.values.get("SensorPlacement.a", ())}
    configured = request.config.rule_options()
    for option in rule.options:
        if option.key in configured:
            settings.setdefault(option.table, {})[option.name] = configured[option.key]
    for key, value in request.settings.items():
        merges = isinstance(value, Mapping) and isinstance(settings.get(key), Mapping)
        settings[key] = {**settings[key], **value} if merges else value
    return {**settings, "rule": rule.name, "max_sensors": 1}


def _limited(study: Study, candidates: set[str], most_sensors: int) -> Study:
    """Block every site that is not a candidate, and see that enough are left."""
    fixed, excluded = study.settings["installed"], set(study.settings["blocked"])
    if absent := [site for site in fixed if site not in study.sites]:
        raise PlanError(f"The matrices have no column for these fixed sensors: {listed(absent)}.")
    free = candidates.intersection(study.sites).difference(fixed, excluded)
    if len(free) < most_sensors:
        raise PlanError(f"Cannot place {most_sensors} sensors: only {len(free)} sites are free.")
    blocked = [site for site in study.sites if site not in free and site not in fixed]
    settings = clean_settings({**study.settings, "blocked": blocked, "max_sensors": most_sensors})
    return replace(study, settings=settings)


def _sources(request: Request, study: Study) -> Sources:
    """A file comes first, then what the settings and the configuration say, then the other matrix."""
    given, leak = request.settings.get("leak") or {}, study.settings["leak"]

    def source(file: File | None, section: str, size: float | None) -> Matrix | Leak | None:
        if file:
            return read_matrix(file, study.network)
        configured = request.config.leak(section)
        return Leak(configured.kind if configured else "demand", size) if size else configured

    sensitivity = source(request.sensitivity, "SensitivityMatrix", given.get("flow"))
    residual = source(request.residual, "ResidualMatrix", given.get("measured_flow") or given.get("flow"))
    if residual is None and isinstance(sensitivity, Matrix):
        residual = replace(sensitivity, drops=sensitivity.drops * leak["flow"])
    if sensitivity is None and not request.residual and given.get("measured_flow"):
        sensitivity = Leak("demand", leak["flow"])
    either = sensitivity or residual or Leak("demand", leak["flow"])
    return Sources(either, residual or either)


def _read_sigma(file: File, study: Study) -> Floats:
    """The file need not list the sites that take no sensor."""
    usable = ~np.isin(study.sites, study.settings["blocked"])
    sigma = np.zeros(len(study.sites))
    sigma[usable] = read_sigma(file, study.network, np.array(study.sites)[usable].tolist())
    return sigma

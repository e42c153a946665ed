"""Builds a level: simulates its network once, then searches for the scores to aim for."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from scoring.inp import InpFile, Source, load_network, read_inp, require_usable_pressure
from scoring.level import Level
from scoring.level_assembly import assemble, check_sites, check_size
from scoring.level_settings import shown
from scoring.levelfile import clean_settings, read_level_file
from scoring.messages import ScoringError, gettext_noop
from scoring.methods import optimiser_curve, random_median, solve
from scoring.network import Network
from scoring.rules import rule_class
from scoring.rules.base import Progress, Study, part_of

SIMULATED_AT = 0.5  # of the progress bar


def build_level_file(path: Path, progress: Progress | None = None, *, search: bool = True) -> Level:
    file = read_level_file(path)
    return build_level(file.network, file.settings, file.slug, progress, search=search)


def build_level(
    source: Source | InpFile,
    settings: Mapping[str, Any],
    slug: str = "level",
    progress: Progress | None = None,
    *,
    search: bool = True,
) -> Level:
    """`settings` are shaped like a level file. Runs EPANET in this process. Raises ScoringError."""
    study = prepare(source, settings, part_of(progress, 0, SIMULATED_AT if search else 1))
    rule = rule_class(study.settings["rule"])
    level = assemble(slug, rule(rule.simulate(study)), study.settings)
    return _searched(level, part_of(progress, SIMULATED_AT, 1)) if search else level


def prepare(source: Source | InpFile, raw_settings: Mapping[str, Any], progress: Progress) -> Study:
    """Everything that can be refused before the long work starts."""
    from scoring.simulation import seconds_into_model

    settings = clean_settings(raw_settings)
    inp = read_inp(source)
    time = seconds_into_model(inp, settings["time"])
    network = load_network(inp, time)
    require_usable_pressure(network)
    if settings["district"]:
        settings["district"] = _district(network, settings["district"])
    sites, targets = rule_class(settings["rule"]).scope(network, settings)
    if not sites or not targets:
        raise ScoringError(gettext_noop("A level needs at least one junction and one pipe."))
    check_size(settings, len(sites), len(targets))
    check_sites(settings, sites)
    return Study(inp, network, settings, time, sites, targets, progress)


def _district(network: Network, name: str) -> str:
    def plain(text: str) -> str:
        return re.sub(r"[\s_-]", "", text).casefold()

    for district in sorted(network.districts, key=lambda district: district != name):
        if plain(district) == plain(name):
            return district
    template = gettext_noop("The network has no district called “%(name)s”. It has: %(known)s.")
    raise ScoringError(template, name=shown(name), known=shown(", ".join(network.districts)))


def _searched(level: Level, progress: Progress) -> Level:
    best = solve(level, "best", progress=part_of(progress, 0, 0.3))
    curve = optimiser_curve(level, best, progress=part_of(progress, 0.3, 0.7))
    rivals = (solve(level, "de", progress=part_of(progress, 0.7, 1)),)
    random_score = random_median(level)
    goal = level.settings["goal"]
    goal = round((random_score + best.score) / 2, 1) if goal is None else goal
    return replace(level, best=best, curve=curve, rivals=rivals, random_score=random_score, goal=goal)

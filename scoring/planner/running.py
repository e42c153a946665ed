"""Runs one method for every number of sensors."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from itertools import product
from typing import Any

from scoring.inp import Source
from scoring.inp.errors import listed
from scoring.methods import Options, method_for, solve
from scoring.planner.config import Config, read_config
from scoring.planner.counts import read_counts
from scoring.planner.errors import PlanError
from scoring.planner.files import File
from scoring.planner.findings import Run
from scoring.planner.problem import Request, set_up
from scoring.planner.result import Plan
from scoring.rules import DEFAULT_RULE, rule_class
from scoring.rules.base import Progress, part_of

MOST_REPEATS = 1_000
SIMULATED_AT = 0.1  # of the progress bar


def plan(
    network: Source,
    sensors: int | str | Iterable[int],
    *,
    rule: str | None = None,
    method: str | None = None,
    repeats: int = 1,
    seed: int = 0,
    config: File | None = None,
    settings: Mapping[str, Any] | None = None,
    options: Mapping[str, Any] | None = None,
    sensitivity: File | None = None,
    residual: File | None = None,
    sigma: File | None = None,
    progress: Progress | None = None,
    notify: Callable[[str], object] | None = None,
) -> Plan:
    """Place sensors on a network, once for each number of them. Raises ScoringError, or OSError for a file.

    - `network`: an EPANET file's path or bytes, or a wntr model.
    - `sensors`: how many, such as 5, range(2, 31) or "2,5,10-12".
    - `rule`: a scoring rule's name; by default that of a level file.
    - `method`: a name in `METHODS`; by default "best".
    - `repeats`: how many runs each number gets.
    - `seed`: that of the first run. Repeats count on from it.
    - `config`: the thesis's config.toml. Every other argument wins over it.
    - `settings`: values as in a level file, such as {"blocked": ["J1"]}.
    - `options`: values for `Options`, such as {"effort": 2}.
    - `sensitivity`: a CSV file of the leaks' signatures, in place of simulating them.
    - `residual`: a CSV file of what the sensors read, likewise.
    - `sigma`: a CSV file of each junction's standard deviation of pressure, for a rule with noise.
    - `progress`: called with the share done, from 0 to 1. It may raise to cancel.
    - `notify`: called with each note as soon as it is known.
    """
    counts = read_counts(sensors)
    if not 1 <= repeats <= MOST_REPEATS or seed < 0:
        raise PlanError(f"Give from 1 to {MOST_REPEATS} repeats, and a seed that is not negative.")
    configured, settings = read_config(config) if config else Config(), settings or {}
    notes: list[str] = []

    def note(texts: Iterable[object]) -> None:
        for text in map(str, texts):
            notes.append(text)
            if notify:
                notify(text)

    note(configured.notes)
    rule = rule or settings.get("rule") or configured.rule or DEFAULT_RULE
    method = method or configured.method or "best"
    method_for(method, rule_class(rule))
    tuning = _options({**configured.options(method), **(options or {})})
    request = Request(network, rule, counts[-1], configured, settings, sensitivity, residual, sigma)
    problem = set_up(request, part_of(progress, 0, SIMULATED_AT))
    level = problem.level
    note(level.notes)
    if problem.events_at is None:
        note(["The matrix does not name its leaks after pipes or junctions, so the maps cannot show them."])

    searches = list(product(counts, range(seed, seed + repeats)))
    searching = part_of(progress, SIMULATED_AT, 1)
    runs: list[Run] = []
    for done, (count, run_seed) in enumerate(searches):
        part = part_of(searching, done / len(searches), (done + 1) / len(searches))
        solution = solve(level, method, count, run_seed, part, tuning, problem.model)
        runs.append(Run(count, run_seed, solution, level.score(solution.sensors)))
        if not level.rivals:  # so that dematel ranks only once
            level = replace(level, rivals=(solution,))
    return Plan(problem.level, tuple(runs), tuple(notes), configured.style, problem.events_at)


def _options(values: Mapping[str, Any]) -> Options:
    known = [field.name for field in fields(Options)]
    if unknown := [name for name in values if name not in known]:
        raise PlanError(f"Unknown options: {listed(unknown)}. The methods take: {', '.join(known)}.")
    return Options(**values)

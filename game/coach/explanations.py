"""Why a target has its outcome, and what a sensor is good for. Always about the placement last scored."""

from typing import Any

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.levels.bundles import load_puzzle
from game.play.arenas import Conditions
from game.play.models import Run
from scoring.hints import loss_without
from scoring.level import Level as Puzzle
from scoring.level_settings import shown
from scoring.messages import ScoringError
from scoring.rules.base import Explanation, Floats
from scoring.rules.contamination import Contamination
from scoring.rules.flow import Flow
from scoring.rules.spudu import Spudu

EFFECT_STEPS = 9
EFFECT_DECIMALS = 4  # the finest resolution that a level can have; below it lies the solver's noise


def check_may_look(conditions: Conditions, player_id: int) -> None:
    """A finished round can still be studied, but not one that has yet to start."""
    now = timezone.now()
    if player_id in conditions.barred or (conditions.opens_at and now < conditions.opens_at):
        conditions.check(player_id, now)


def describe_rule(puzzle: Puzzle) -> dict[str, Any]:
    """The figures of a level's rule that its map and its introduction quote."""
    rule = puzzle.rule
    return {
        "settings": puzzle.settings.get(rule.name, {}),
        "sigmas": rule.sigma.round(4).tolist() if isinstance(rule, Spudu) else None,
    }


def explain_target(run: Run, target: str, start: int | None) -> dict[str, Any]:
    puzzle = load_puzzle(run.revision)
    rule = puzzle.rule
    if target not in rule.targets:
        raise Refusal("bad_target", _("Nothing can happen at %(place)s in this level."), place=shown(target))
    explanation = _explain(puzzle, run.scored_sensors, rule.targets.index(target), start)
    details = dict(explanation.details)
    if isinstance(rule, Flow):
        details["lean_graph"] = [
            {"pipe": step["pipe"], "forward": step["change"] > 0} for step in details["lean_graph"]
        ]
    strength = np.abs(explanation.effect).round(EFFECT_DECIMALS)
    return {
        "target": target,
        "outcome": int(explanation.outcome),
        "effect": _coarse(strength),
        "strongest": float(strength.max()),
        "sensors": [*puzzle.installed, *run.scored_sensors],
        "readings": explanation.readings.round(EFFECT_DECIMALS).tolist(),
        "lookalikes": [rule.targets[index] for index in explanation.lookalikes],
        "details": details,
    }


def explain_sensor(run: Run, site: str, conditions: Conditions) -> dict[str, Any]:
    puzzle = load_puzzle(run.revision)
    if site not in (*puzzle.installed, *run.scored_sensors):
        raise Refusal(
            "no_sensor", _("The placement last scored has no sensor at %(site)s."), site=shown(site)
        )
    loss = loss_without(puzzle, run.scored_sensors, site)
    if conditions.evaluations is not None:
        # The rest would be a free evaluation of the placement without this sensor.
        return {"sensor": site, "unseen": loss.unseen, "weakened": [], "points": None}
    return {"sensor": site, "unseen": loss.unseen, "weakened": loss.weakened, "points": loss.points}


def lookalike_groups(run: Run) -> list[list[str]]:
    """Under `flow`, the junctions that share a reading, largest group first."""
    puzzle = load_puzzle(run.revision)
    if not isinstance(rule := puzzle.rule, Flow):
        raise Refusal("no_groups", _("Only levels with flow meters have groups."), status=404)
    members: dict[int, list[str]] = {}
    for target, group in zip(rule.targets, rule.groups(puzzle.indices(run.scored_sensors)), strict=True):
        members.setdefault(int(group), []).append(target)
    return sorted((each for group, each in members.items() if group and len(each) > 1), key=len, reverse=True)


def _explain(puzzle: Puzzle, sensors: list[str], target: int, start: int | None) -> Explanation:
    indices = puzzle.indices(sensors)
    if not isinstance(puzzle.rule, Contamination):
        return puzzle.rule.explain(indices, target)
    try:
        return puzzle.rule.explain(indices, target, start)
    except ScoringError as error:
        raise Refusal.from_scoring("bad_start", error) from error


def _coarse(strength: Floats) -> str:
    """A digit a site: enough to draw, and too little to score a placement in the browser."""
    digits = np.ceil(strength / (strength.max() or 1) * EFFECT_STEPS)
    return "".join(map(str, digits.astype(int).tolist()))

"""Which hints a run has had, and what the next would cost."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from game.coach.answers import Step
from game.coach.models import Hint
from game.play.arenas import Conditions
from game.play.models import Run

STUCK_AFTER_MOVES = 5


def placement_key(sensors: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps(sorted(sensors)).encode()).hexdigest()


def current_hint(run: Run, step: Step) -> Hint | None:
    return run.hints.filter(step=step, placement=placement_key(run.scored_sensors)).first()


def price_of(run: Run, step: Step, prices: tuple[float, ...]) -> float:
    return 0.0 if step == Step.TIP and run.moves_since_best >= STUCK_AFTER_MOVES else prices[step - 1]


def is_unlocked(run: Run, step: Step) -> bool:
    return step == Step.TIP or run.hints.filter(step=step - 1).exists()


def describe_hints(run: Run, conditions: Conditions) -> dict[str, Any]:
    """Each step with its price, and its answer for this placement or else the latest one that was given."""
    steps = []
    if (prices := conditions.hint_prices) is not None:
        for step in Step:
            current = current_hint(run, step)
            shown = current or run.hints.filter(step=step).order_by("pk").last()
            steps.append(
                {
                    "step": step.value,
                    "price": price_of(run, step, prices),
                    "is_aid": step.is_aid,
                    "is_unlocked": is_unlocked(run, step),
                    "is_current": current is not None,
                    "answer": shown and shown.answer,
                }
            )
    return {"steps": steps, "sensors": run.scored_sensors, "penalty": run.penalty, "is_aided": run.is_aided}

"""Rivals that race along with a round. They are shown beside the board, and are never on it."""

from game.contests.models import Round
from game.contests.protocol import Course, Ghost
from game.levels.bundles import load_built_level
from scoring.level import Solution

DONE_AT = 0.9  # of the round's planned length


def replay(rival: Solution, seconds: float) -> Course:
    """Seconds of play and the score by then.

    A search makes most of its gains in its first thousandth, so the gains are spread evenly over the round.
    """
    scores = sorted({round(score, 6) for _share, score in rival.course if 0 < score < rival.score - 1e-6})
    scores.append(round(rival.score, 6))
    gap = DONE_AT * seconds / len(scores)
    return [(round(gap * (step + 0.5), 1), score) for step, score in enumerate(scores)]


def ghosts(round_: Round, elapsed: float) -> list[Ghost]:
    """The round's rivals after this much play, best first."""
    if not round_.rivals:
        return []
    found: list[Ghost] = []
    for rival in load_built_level(round_.revision).rivals:
        if rival.method in round_.rivals:
            course = [point for point in replay(rival, round_.seconds) if point[0] <= elapsed]
            found.append({"method": rival.method, "score": course[-1][1] if course else 0, "course": course})
    return sorted(found, key=lambda ghost: -ghost["score"])

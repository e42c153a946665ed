"""The methods by name."""

from scoring.level import Level, Solution
from scoring.messages import gettext_noop
from scoring.methods import best, chance, de
from scoring.methods.options import DEFAULT, Options
from scoring.methods.search import MethodError, Progress, Search

METHODS = {"best": best.run, "de": de.run, "random": chance.run}


def solve(
    level: Level,
    method: str = "best",
    sensors: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    options: Options = DEFAULT,
) -> Solution:
    """Place `sensors` (by default the level's limit), or as many as the budget buys.

    `progress` is called with the share done, from 0 to 1.
    """
    if method not in METHODS:
        raise MethodError(
            gettext_noop("There is no method called %(method)s. Choose from %(known)s."),
            method=method,
            known=", ".join(METHODS),
        )
    search = Search(level, sensors, seed, progress)
    return search.solution(method, METHODS[method](search, options) if search.count else None)

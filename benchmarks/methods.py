"""Every method on every shipped level: score and CPU seconds, and how soon `best` reaches `de`'s score.

Each level's row is printed as soon as it is done. Name levels to run only those.
"""

import argparse
import contextlib
import time
from dataclasses import replace

from scoring.catalog import NETWORKS, load_level, shipped
from scoring.level.file import read_level_file
from scoring.methods import METHODS, Options, best, solve
from scoring.methods.search import Search

TOLERANCE = 1e-6


class Reached(Exception):
    pass


def seconds_to_reach(level, score):
    """The run of `best` from the table again, stopped when it has this score. None if it never has."""

    def watch(share):
        if search.best_value >= score - TOLERANCE:
            raise Reached

    start = time.process_time()
    search = Search(level, progress=watch)
    with contextlib.suppress(Reached):
        best.run(search, Options())
    return time.process_time() - start if search.best_value >= score - TOLERANCE else None


def row(slug):
    level = replace(load_level(slug), rivals=())  # so that dematel pays for its simulation
    model = read_level_file(NETWORKS / f"{slug}.toml").network
    scores, seconds = {}, {}
    for name, method in METHODS.items():
        if method.applies(level.rule):
            start = time.process_time()
            scores[name] = solve(level, name, model=model).score
            seconds[name] = time.process_time() - start
    cells = [f"{scores[name]:.1f} ({seconds[name]:.2f} s)" if name in scores else "" for name in METHODS]
    beaten_by = [name for name in scores if scores[name] > scores["best"] + TOLERANCE]
    reached = seconds_to_reach(level, scores["de"])
    share = "never" if reached is None else f"{reached / seconds['de']:.1%} of its time"
    return [slug, *cells, ", ".join(beaten_by) or "none", share]


def main():
    slugs = [level.slug for level in shipped()]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", metavar="LEVEL", help=f"any of {', '.join(slugs)}")
    chosen = parser.parse_args().levels or slugs
    if unknown := set(chosen).difference(slugs):
        parser.error(f"not shipped: {', '.join(sorted(unknown))}")
    for name in ("shortest-path-1", "pso"):  # so that no cell includes importing SciPy
        solve(load_level("poulakis"), name, options=Options(effort=0.01))
    header = ["level", *METHODS, "beats best", "best reaches de in"]
    for cells in (header, ["---"] * len(header)):
        print("|", " | ".join(cells), "|")
    for slug in chosen:
        print("|", " | ".join(row(slug)), "|", flush=True)


if __name__ == "__main__":
    main()

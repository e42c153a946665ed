from pathlib import Path

import pytest

from scoring.build import build_level
from scoring.catalog import NETWORKS, load_level

PAPER_LEVEL = Path(__file__).resolve().parents[4] / "shared" / "reference" / "c-town-432.toml"


@pytest.fixture(scope="session")
def grid():
    return load_level("poulakis")


@pytest.fixture(scope="session")
def flow_grid():
    return build_level(NETWORKS / "poulakis.inp", {"rule": "flow", "max_sensors": 3}, search=False)


@pytest.fixture(scope="session")
def paper_town():
    if not PAPER_LEVEL.is_file():
        pytest.skip("../shared is absent")
    return load_level(PAPER_LEVEL, search=False)


@pytest.fixture(scope="session")
def small_level():
    """A level on reservoir R and pipes written as "R-A:100 A-B:50", each named by its ends."""

    def build(pipes, extra="", **settings):
        links = [(*ends.split("-"), length) for ends, length in (pipe.split(":") for pipe in pipes.split())]
        junctions = sorted({node for start, end, _ in links for node in (start, end)} - {"R", "S"})
        text = "\n".join(
            [
                "[OPTIONS]\nUNITS LPS\n[RESERVOIRS]\nR 60",
                "[JUNCTIONS]",
                *(f"{name} 0 1" for name in junctions),
                "[PIPES]",
                *(f"{start}{end} {start} {end} {length} 150 100" for start, end, length in links),
                extra,
            ]
        )
        return build_level(text.encode(), {"max_sensors": 2, **settings}, search=False), text.encode()

    return build

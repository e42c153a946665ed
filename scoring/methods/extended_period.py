"""Sensitivities over a day, as fuzzy numbers (Francés-Chust et al. 2020, 2.1 and 4)."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from scoring.inp import InpFile, open_project
from scoring.rules.base import Floats, Progress

if TYPE_CHECKING:
    from scoring.inp.project import Project

EMITTER = 1.0  # L/s at one metre of pressure
EMITTER_EXPONENT = 0.5
ACCURACY = 1e-6
HOUR, DAY = 3600, 24 * 3600
LEAST_PRESSURE = 0.1  # m; a junction with less is dry or cut off, and its leak says nothing
MOST_STEPS = 50_000


def fuzzy_sensitivity(
    model: InpFile, junctions: Sequence[str], snapshots: int, progress: Progress
) -> tuple[Floats, Floats]:
    """The mean and standard deviation, over a day, of the drop at each column per L/s leaking at each row.

    Rows and columns are the `junctions` of `model`. The day is sampled in `snapshots`, and `progress` hears
    the share done. A leak opens for one snapshot at a time, so that it never shifts the tanks and pumps of
    later ones.
    """
    from epanet_plus import EpanetConstants as EN

    sums, squares = np.zeros((2, len(junctions), len(junctions)))
    counts = np.zeros((len(junctions), 1))
    with open_project(model) as project:
        nodes = np.array([project.node(junction) for junction in junctions])
        emitters = project.getnodevalues(EN.EN_EMITTER)
        if not any(emitters):  # the exponent is shared with the file's own emitters
            project.setoption(EN.EN_EMITEXPON, EMITTER_EXPONENT)
        exponent = project.getoption(EN.EN_EMITEXPON)

        def pressures() -> Floats:
            project.solve()
            values: Floats = np.asarray(project.getnodevalues(EN.EN_PRESSURE)).take(nodes - 1)
            return values

        for snapshot in _snapshots(project, snapshots):
            normal = pressures()
            supplied = normal > LEAST_PRESSURE
            for row in np.flatnonzero(supplied).tolist():
                node = int(nodes[row])
                project.setnodevalue(node, EN.EN_EMITTER, emitters[node - 1] + EMITTER)
                leaking = pressures()
                project.setnodevalue(node, EN.EN_EMITTER, emitters[node - 1])
                if leaking[row] > LEAST_PRESSURE:
                    sensitivity = np.where(supplied, normal - leaking, 0) / (
                        EMITTER * leaking[row] ** exponent
                    )
                    sums[row] += sensitivity
                    squares[row] += sensitivity**2
                    counts[row] += 1
                progress((snapshot + row / len(nodes)) / snapshots)
    mean = sums / np.maximum(counts, 1)
    return mean, np.sqrt(np.maximum(squares / np.maximum(counts, 1) - mean**2, 0))


def _snapshots(project: "Project", count: int) -> Iterator[int]:
    """Step through the leak-free day. A model without patterns or a duration has only one state."""
    from epanet_plus import EpanetConstants as EN

    varies = project.gettimeparam(EN.EN_DURATION) or project.getcount(EN.EN_PATCOUNT)
    project.settimeparam(EN.EN_DURATION, DAY if varies else 0)
    project.settimeparam(EN.EN_HYDSTEP, min(project.gettimeparam(EN.EN_HYDSTEP) or HOUR, HOUR))
    project.setoption(EN.EN_ACCURACY, ACCURACY)
    project.setoption(EN.EN_UNBALANCED, 10)  # carry on after a step that does not converge
    project.openH()
    project.initH(EN.EN_NOSAVE)
    now, taken = 0, 0
    for _ in range(MOST_STEPS):
        if now >= taken * DAY / count:
            yield taken
            taken += 1
        if taken == count or project.solve() > 100 or not (step := project.nextH()):
            return
        now += step

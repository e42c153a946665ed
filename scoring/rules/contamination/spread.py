"""Simulates a contaminant from every junction at every starting hour (Marlim and Kang 2021, section 2)."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from scoring.inp import NetworkError, open_project
from scoring.inp.health import UNBALANCED
from scoring.messages import Message, gettext_noop
from scoring.rules.base import Floats, RuleData, Study
from scoring.rules.contamination.steps import NEVER, STEP, STEPS_AN_HOUR

if TYPE_CHECKING:
    from scoring.inp.project import Project

SOURCE_STRENGTH = 1000.0  # mg/L; only the ratio to the threshold matters
LONGEST_QUALITY_STEP = 300  # s


def simulate_spread(study: Study) -> RuleData:
    """The arrays of the contamination rule for `study`. The hydraulics are solved once."""
    settings = study.settings["contamination"]
    starts = range(0, 24 * STEPS_AN_HOUR, settings["start_every"] * STEPS_AN_HOUR)
    steps = settings["hours"] * STEPS_AN_HOUR
    count = len(study.targets) * len(starts)
    arrival = np.empty((len(study.sites), count), dtype=np.uint8)
    consumed = np.zeros((count, steps + 1), dtype=np.float32)
    typical, exposed = np.zeros(count, dtype=np.float32), np.zeros(count)
    with open_project(study.inp) as project:
        sites = [project.node(site) - 1 for site in study.sites]
        junctions = [project.node(junction) - 1 for junction in study.network.ids("node")]
        base_demands = np.array([_base_demand(project, junction + 1) for junction in junctions])
        _use_inert_tracer(project)
        demands, notes = _solve_hydraulics(project, starts[-1] + steps)
        litres = demands[:, junctions] * STEP
        project.openQ()
        for number, source in enumerate(study.targets):
            for scenario, start in enumerate(starts, number * len(starts)):
                concentrations = _follow(project, project.node(source), start, steps)
                tainted = concentrations > settings["threshold"] * SOURCE_STRENGTH
                reached = tainted.any(axis=0)
                arrival[:, scenario] = np.where(reached, tainted.argmax(axis=0), NEVER)[sites]
                drawn = tainted[:-1, junctions] * litres[start : start + steps]
                consumed[scenario, 1:] = drawn.sum(axis=1).cumsum().round()
                typical[scenario] = drawn.sum(axis=0).mean() + drawn.sum(axis=0).std()  # equation 17
                exposed[scenario] = base_demands[reached[junctions]].sum()
            study.progress((number + 1) / len(study.targets))
    weights = scenario_weights(exposed).astype(np.float32)
    arrays: dict[str, NDArray[Any]] = {
        "arrival": arrival,
        "consumed": consumed,
        "typical": typical,
        "weights": weights,
    }
    return RuleData(study.network, study.settings, study.sites, study.targets, arrays, notes)


def scenario_weights(exposed: Floats) -> Floats:
    """Section 3.2: a parabola through the sorted base demands, scaled to [0, 1] and raised to its mean.

    `exposed` is the base demand that each scenario reaches.
    """
    if len(exposed) < 3 or not np.ptp(exposed):
        return np.ones(len(exposed))
    order = np.argsort(exposed.round(6), kind="stable")
    ranks = np.linspace(0, 1, len(exposed))
    smooth = np.polyval(np.polyfit(ranks, exposed[order], 2), ranks)
    smooth = (smooth - smooth.min()) / np.ptp(smooth)
    weights = np.empty(len(exposed))
    weights[order] = np.maximum(smooth, smooth.mean())
    return weights


def _base_demand(project: "Project", node: int) -> float:
    demands = (project.getbasedemand(node, category + 1) for category in range(project.getnumdemands(node)))
    return max(0.0, float(sum(demands)))


def _use_inert_tracer(project: "Project") -> None:
    """Take out the file's own water quality: its sources, starting values and reactions."""
    from epanet_plus import EpanetConstants as EN

    project.setqualtype(EN.EN_CHEM, "Contaminant", "mg/L", "")
    project.setoption(EN.EN_TOLERANCE, 0.01)
    for node in range(1, project.getcount(EN.EN_NODECOUNT) + 1):
        project.setnodevalue(node, EN.EN_INITQUAL, 0)
        project.setnodevalue(node, EN.EN_SOURCEQUAL, 0)
        if project.getnodetype(node) == EN.EN_TANK:
            project.setnodevalue(node, EN.EN_TANK_KBULK, 0)
    for link in range(1, project.getcount(EN.EN_LINKCOUNT) + 1):
        if project.getlinktype(link) in (EN.EN_CVPIPE, EN.EN_PIPE):
            project.setlinkvalue(link, EN.EN_KBULK, 0)
            project.setlinkvalue(link, EN.EN_KWALL, 0)


def _solve_hydraulics(project: "Project", steps: int) -> tuple[Floats, tuple[Message, ...]]:
    """Save the hydraulics for the quality runs, and return every node's demand in L/s at every step."""
    from epanet_plus import EpanetConstants as EN

    from scoring.inp.project import MAX_STEPS, WARNINGS

    duration = steps * STEP
    project.settimeparam(EN.EN_DURATION, duration)
    project.settimeparam(EN.EN_REPORTSTART, 0)
    project.settimeparam(EN.EN_REPORTSTEP, STEP)  # EPANET stops at every reporting time
    project.settimeparam(EN.EN_QUALSTEP, min(project.gettimeparam(EN.EN_QUALSTEP), LONGEST_QUALITY_STEP))
    project.setoption(EN.EN_UNBALANCED, 10)
    demands = np.zeros((steps + 1, project.getcount(EN.EN_NODECOUNT)))
    project.openH()
    project.initH(EN.EN_SAVE)
    now = unbalanced = 0
    for _ in range(MAX_STEPS):
        if (code := project.solve()) and code not in WARNINGS:
            break
        unbalanced += code == UNBALANCED
        if now % STEP == 0:
            demands[now // STEP] = project.getnodevalues(EN.EN_DEMAND)
        if not (passed := project.nextH()):
            break
        now += passed
    project.closeH()
    if now < duration:
        raise NetworkError(
            gettext_noop(
                "EPANET cannot solve this network beyond hour %(hour)s, and the contamination rule "
                "needs %(needed)s hours."
            ),
            hour=now // 3600,
            needed=duration // 3600,
        )
    template = gettext_noop(
        "EPANET could not balance the flows at %(count)s time steps, so the spread is not reliable."
    )
    return np.maximum(demands, 0), (Message(template, {"count": unbalanced}),) if unbalanced else ()


def _follow(project: "Project", node: int, start: int, steps: int) -> Floats:
    """Every node's concentration at each step from the start."""
    from epanet_plus import EpanetConstants as EN

    concentrations = []
    project.setnodevalue(node, EN.EN_SOURCETYPE, EN.EN_SETPOINT)
    project.setnodevalue(node, EN.EN_SOURCEPAT, 0)
    project.initQ(EN.EN_NOSAVE)
    while True:
        since = project.runQ() - start * STEP
        if since == 0:
            project.setnodevalue(node, EN.EN_SOURCEQUAL, SOURCE_STRENGTH)
        if since >= 0 and since % STEP == 0:
            concentrations.append(project.getnodevalues(EN.EN_QUALITY))
        if since >= steps * STEP or not project.nextQ():
            break
    project.setnodevalue(node, EN.EN_SOURCEQUAL, 0)
    return np.array(concentrations)

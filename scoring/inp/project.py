"""An open EPANET project. Importing this module loads EPANET."""

import epanet
from epanet_plus import EpanetAPI
from epanet_plus import EpanetConstants as EN

from scoring.inp.errors import NetworkError
from scoring.inp.file import InpFile
from scoring.inp.health import UNBALANCED
from scoring.messages import gettext_noop

WARNINGS = range(1, 7)
MAX_TIME = 31 * 24 * 3600
MAX_STEPS = 50_000
KILOWATTS_PER_HORSEPOWER = 0.7457


class Project(EpanetAPI):  # type: ignore[misc]
    """epanet-plus's toolkit, whose errors raise RuntimeError. EPANET's warnings do not."""

    def __init__(self, inp: InpFile) -> None:
        super().__init__(use_project=True, ignore_error_codes=list(WARNINGS))
        self.inp = inp

    def node(self, typed_id: str) -> int:
        """EPANET's index of the node that the file calls `typed_id`."""
        return int(self.getnodeindex(self.inp.epanet_id(typed_id)))

    def link(self, typed_id: str) -> int:
        """EPANET's index of the link that the file calls `typed_id`."""
        return int(self.getlinkindex(self.inp.epanet_id(typed_id)))

    def node_ids(self) -> list[str]:
        """As typed, in EPANET's order."""
        return [self.inp.typed_id(self.getnodeid(i + 1)) for i in range(self.getcount(EN.EN_NODECOUNT))]

    def link_ids(self) -> list[str]:
        return [self.inp.typed_id(self.getlinkid(i + 1)) for i in range(self.getcount(EN.EN_LINKCOUNT))]

    def solve(self) -> int:
        """`runH`, returning EPANET's code: 0, a warning (1 is unbalanced) or an error (above 100)."""
        return int(epanet.EN_runH(self.ph)[0])

    def run_to(self, time: int) -> int:
        """Open the solver and simulate until `time` seconds.

        Returns 1 if any step was unbalanced, or else the last one's warning or 0.
        The project's duration becomes `time`.
        """
        if not 0 <= time <= MAX_TIME:
            raise NetworkError(
                gettext_noop("The time must lie between 0 and %(limit)s hours."), limit=MAX_TIME // 3600
            )
        self.settimeparam(EN.EN_DURATION, time)
        usual_step = self.gettimeparam(EN.EN_HYDSTEP)
        quality_step = self.gettimeparam(EN.EN_QUALSTEP)
        self.openH()
        self.initH(EN.EN_NOSAVE)
        now = 0
        balanced = True
        for _ in range(MAX_STEPS):
            code = self.solve()
            if code and code not in WARNINGS:
                break
            balanced &= code != UNBALANCED
            if now >= time:
                self.settimeparam(EN.EN_HYDSTEP, usual_step)
                self.settimeparam(EN.EN_QUALSTEP, quality_step)
                return code if balanced else UNBALANCED
            if time - now < usual_step:  # EPANET would step past a time between two of its own
                self.settimeparam(EN.EN_HYDSTEP, time - now)
            if not (step := self.nextH()):
                break
            now += step
        else:
            raise NetworkError(
                gettext_noop("The simulation needs more than %(limit)s steps. Choose an earlier time."),
                limit=MAX_STEPS,
            )
        raise NetworkError(
            gettext_noop(
                "EPANET cannot solve this network at %(time)s. Look for extreme values, "
                "and for valves or pumps that cut off a part of it."
            ),
            time=f"{now // 3600}:{now // 60 % 60:02}",
        )

    def prepare(self) -> None:
        """Switch a freshly read project to L/s, metres (also of pressure) and millimetres."""
        horsepower = {
            link: self.getlinkvalue(link, EN.EN_PUMP_POWER)
            for link in range(1, self.getcount(EN.EN_LINKCOUNT) + 1)
            if self.getlinktype(link) == EN.EN_PUMP and not self.getheadcurveindex(link)
        }
        self.setflowunits(EN.EN_LPS)
        self.setoption(EN.EN_PRESS_UNITS, EN.EN_METERS)
        # In metric units EPANET 2.3 converts a pump's power twice, which makes it a third too strong.
        for link, power in horsepower.items():
            if power > 0:
                self.setlinkvalue(link, EN.EN_PUMP_POWER, power * KILOWATTS_PER_HORSEPOWER)
        # One unbalanced step is reported, but does not end the simulation.
        self.setoption(EN.EN_UNBALANCED, max(0, self.getoption(EN.EN_UNBALANCED)))
        # These default to a tenth of the hydraulic step, rounded down, and EPANET divides by them.
        for step in (EN.EN_RULESTEP, EN.EN_QUALSTEP):
            if self.gettimeparam(step) < 1:
                self.settimeparam(step, 1)

"""A rule as the manual of release 1.0.0 taught it, with that release's imports. Never bring it up to date."""

import numpy as np
from scoring.level_settings import Setting

from scoring.rules.base import Explanation, LevelRule, Limits, Outcome, RuleData, Score


class Released(LevelRule):
    name = "toy_released"
    unit = "dB"
    options = (Setting("toy_released.loudness", "Loudness", 40.0, 1, 100, "dB"),)
    limits = Limits(sites=500, targets=500)

    def __init__(self, data):
        super().__init__(data)
        self.touches = data.array("touches", np.bool_, len(self.sites), len(self.targets))
        self.loudness = data.settings["toy_released"]["loudness"]

    @classmethod
    def simulate(cls, study):
        network = study.network
        pipes = [network.links[network.link_index[target]] for target in study.targets]
        touches = [
            [network.node_index[site] in (pipe.start, pipe.end) for pipe in pipes] for site in study.sites
        ]
        return RuleData(network, study.settings, study.sites, study.targets, {"touches": np.array(touches)})

    def score(self, sensors):
        touched = self.touches[list(sensors)].any(axis=0)
        return Score(
            100 * float(touched.mean()), touched.astype(np.uint8) * 2, {"touched": int(touched.sum())}
        )

    def site_shades(self):
        return self.touches.mean(axis=1)

    def explain(self, sensors, target):
        effect = self.touches[:, target] * self.loudness
        readings = effect[list(sensors)]
        return Explanation(Outcome.COVERED if readings.any() else Outcome.UNSEEN, effect, readings, ())

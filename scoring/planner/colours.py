"""The colour scale of the planner's maps."""

from dataclasses import dataclass

import numpy as np

from scoring.rules.base import Floats

# Five stops of each of Matplotlib's scales, by the names that the thesis's configuration uses.
COLOUR_MAPS = {
    "viridis": ("440154", "3b528b", "21918c", "5ec962", "fde725"),
    "plasma": ("0d0887", "7e03a8", "cc4778", "f89540", "f0f921"),
    "inferno": ("000004", "57106e", "bc3754", "f98e09", "fcffa4"),
    "magma": ("000004", "51127c", "b73779", "fc8961", "fcfdbf"),
    "cividis": ("00224e", "434e6c", "7d7c78", "bcae6c", "fee838"),
    "greys": ("ffffff", "d9d9d9", "969696", "525252", "000000"),
}
REVERSED = "_r"
ROBUST_PERCENTILES = (2, 98)


@dataclass(frozen=True)
class Style:
    colour_map: str = "viridis"
    robust: bool = False  # ignore the extremes when choosing the ends of the scale

    @property
    def stops(self) -> tuple[str, ...]:
        stops = COLOUR_MAPS[self.colour_map.removesuffix(REVERSED)]
        return stops[::-1] if self.colour_map.endswith(REVERSED) else stops

    def ends(self, values: Floats) -> tuple[float, float]:
        """Where the colour scale for `values` begins and ends."""
        low, high = np.percentile(values, ROBUST_PERCENTILES if self.robust else (0, 100))
        return float(low), float(high)

    def colours(self, values: Floats) -> list[str]:
        """A colour such as "#1f77b4" for each of `values`."""
        low, high = self.ends(values)
        shares = (values - low) / (high - low or 1.0)
        stops = np.array([list(bytes.fromhex(stop)) for stop in self.stops])
        channels = [np.interp(shares, np.linspace(0, 1, len(stops)), channel) for channel in stops.T]
        return [f"#{bytes(colour).hex()}" for colour in np.rint(channels).astype(int).T.tolist()]

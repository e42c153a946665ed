"""Which streets get a pipe: a tree from each source, and then loops."""

from dataclasses import dataclass

from scoring.scenery import Point
from scoring.towns._portable import Dice, direction, distance
from scoring.towns._streets import ORIGIN, Edge, Pattern, StreetPlan, edge_between, neighbours_of


@dataclass(frozen=True)
class Mains:
    inlets: list[int]  # the corners at which the sources feed in
    upstream: dict[int, int]  # each other corner's neighbour towards its source, sources first
    loops: list[Edge]

    @property
    def edges(self) -> list[Edge]:
        return sorted([*(edge_between(*pair) for pair in self.upstream.items()), *self.loops])

    def dead_end_lengths(self) -> list[int]:
        """In pipes, from each dead end back to a loop, a source or a longer dead end."""
        in_loop = {*self.inlets, *(corner for edge in self.loops for corner in edge)}
        longest_below: dict[int, int] = {}
        lengths = []
        for corner, above in reversed(self.upstream.items()):
            if corner in in_loop:
                in_loop.add(above)
            else:
                shorter, longest_below[above] = sorted(
                    (longest_below.get(above, 0), longest_below.pop(corner, 0) + 1)
                )
                lengths.append(shorter)
        return [length for length in (*lengths, *longest_below.values()) if length]


def lay_mains(dice: Dice, pattern: Pattern, plan: StreetPlan, sources: int, loops_a_junction: float) -> Mains:
    corners, neighbours = plan.corners, neighbours_of(plan.edges)
    inlets = _inlets(dice, corners, sources)
    upstream: dict[int, int] = {}
    reached = dict.fromkeys(inlets)  # a set that keeps its order

    def lay_street(corner: int, way: Point, blocks: int) -> None:
        for _block in range(blocks):
            ahead = [other for other in neighbours[corner] if other not in reached]
            if not ahead:
                return
            ways = {other: direction(corners[corner], corners[other]) for other in ahead}
            following = max(
                ahead,
                key=lambda other: (
                    pattern.straightness * (ways[other][0] * way[0] + ways[other][1] * way[1])
                    + dice.between(0, 1)
                ),
            )
            upstream[following], reached[following] = corner, None
            corner, way = following, ways[following]

    for inlet in inlets:
        to_middle = int(distance(corners[inlet], (ORIGIN, ORIGIN)) / 110)
        lay_street(inlet, direction(corners[inlet], (ORIGIN, ORIGIN)), to_middle)
    while len(reached) < len(corners):
        starts = [corner for corner in reached if any(other not in reached for other in neighbours[corner])]
        # Older streets get side streets first, so that no way from the source winds through the whole town.
        start = starts[min(dice.whole(0, len(starts) - 1), dice.whole(0, len(starts) - 1))]
        lay_street(start, (0, 0), dice.whole(*pattern.street_length))
    loops = _loops(dice, plan, inlets, upstream, round(loops_a_junction * len(corners)))
    return Mains(inlets, upstream, loops)


def _inlets(dice: Dice, corners: list[Point], count: int) -> list[int]:
    """On the town's edge, and as far from each other as can be."""
    outermost = sorted(range(len(corners)), key=lambda corner: -distance(corners[corner], (ORIGIN, ORIGIN)))
    rim = outermost[: len(corners) // 6]
    inlets = [dice.one_of(rim)]
    while len(inlets) < count:
        inlets.append(max(rim, key=lambda corner: min(distance(corners[corner], corners[i]) for i in inlets)))
    return inlets


def _loops(
    dice: Dice, plan: StreetPlan, inlets: list[int], upstream: dict[int, int], count: int
) -> list[Edge]:
    """First those that join the sources' trees. The rest crowd into one quarter, and leave dead ends elsewhere."""
    source_of = {inlet: inlet for inlet in inlets}
    for corner, above in upstream.items():
        source_of[corner] = source_of[above]
    unused = [(a, b) for a, b in plan.edges if upstream.get(a) != b and upstream.get(b) != a]

    loops: list[Edge] = []
    group = {inlet: inlet for inlet in inlets}
    for a, b in dice.shuffled(unused):
        if (first := group[source_of[a]]) != (second := group[source_of[b]]):
            group = {inlet: first if old == second else old for inlet, old in group.items()}
            loops.append((a, b))

    centre = dice.one_of(plan.corners)
    unused.sort(key=lambda edge: distance(plan.corners[edge[0]], centre) * dice.between(0.3, 1))
    return [*loops, *(edge for edge in unused if edge not in loops)][: max(count, len(loops))]

"""A small picture of a level's network, in colours that suit both themes."""

from collections.abc import Callable, Hashable, Iterable, Set

from game.common.memory import Memory
from game.levels.bundles import load_built_level
from game.levels.maps import Frame
from game.levels.models import Revision
from scoring.network import Link, Network
from scoring.rules.base import Element

MARGIN = 0.08

_pictures: Memory[str] = Memory(200)


def thumbnail(revision: Revision) -> str:
    def draw() -> str:
        built_level = load_built_level(revision)
        return _draw(built_level.network, built_level.rule.target_element, set(built_level.rule.targets))

    return _pictures.get(revision.digest, draw)


def network_thumbnail(key: Hashable, load: Callable[[], Network], district: str | None) -> str:
    """For a network that is no level yet."""

    def draw() -> str:
        network = load()
        return _draw(network, "link", set(network.ids("link", district)))

    return _pictures.get(key, draw)


def _draw(network: Network, target_element: Element, targets: Set[str]) -> str:
    frame = Frame(network)

    def in_play(link: Link) -> bool:
        if target_element == "link":
            return link.id in targets
        return network.nodes[link.start].id in targets or network.nodes[link.end].id in targets

    def points(link: Link) -> list[tuple[float, float]]:
        start, end = network.nodes[link.start], network.nodes[link.end]
        placed = (frame(*point) for point in ((start.x, start.y), *link.vertices, (end.x, end.y)))
        return [(x, -y) for x, y in placed]

    def path(links: Iterable[Link], look: str) -> str:
        lines = "".join("M" + "L".join(f"{x:.0f} {y:.0f}" for x, y in points(link)) for link in links)
        return f'<path d="{lines}" vector-effect="non-scaling-stroke" {look}/>'

    played = [link for link in network.links if in_play(link)] or list(network.links)
    xs, ys = zip(*(point for link in played for point in points(link)), strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    margin = MARGIN * max(width, height, 1)
    box = f"{min(xs) - margin:.0f} {min(ys) - margin:.0f} {width + 2 * margin:.0f} {height + 2 * margin:.0f}"
    thickness = 3 if len(played) < 200 else 1.6
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" fill="none" stroke-linecap="round">'
        + path((link for link in network.links if not in_play(link)), 'stroke="#7d93a8" opacity=".45"')
        + path(played, f'stroke="#1ea4ec" stroke-width="{thickness}"')
        + "</svg>"
    )

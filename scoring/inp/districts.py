"""Districts: what stays connected once the pumps are taken out."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from scoring.distances import connected_parts
from scoring.network import Link, Node


def assign_districts(
    nodes: Sequence[Node], links: Sequence[Link]
) -> tuple[tuple[Node, ...], tuple[Link, ...]]:
    """Copies of `nodes` and `links` that name their districts.

    Pumps belong to no district, nor does a node that only pumps reach.
    """
    mains = [link for link in links if link.kind != "pump"]
    parts = connected_parts(len(nodes), ((link.start, link.end) for link in mains))
    members = defaultdict(list)
    for node, part in zip(nodes, parts, strict=True):
        members[part].append(node)
    largest_first = sorted(
        {parts[link.start] for link in mains}, key=lambda part: (-len(members[part]), part)
    )
    names = _names({part: _agreed_tag(members[part]) for part in largest_first})
    return (
        tuple(replace(node, district=names.get(part, "")) for node, part in zip(nodes, parts, strict=True)),
        tuple(
            link if link.kind == "pump" else replace(link, district=names[parts[link.start]])
            for link in links
        ),
    )


def _agreed_tag(nodes: list[Node]) -> str:
    tags = {node.tag for node in nodes if node.kind == "junction" and node.tag}
    return tags.pop() if len(tags) == 1 else ""


def _names(tags: dict[int, str]) -> dict[int, str]:
    """A tag names its largest district. Its others, and districts without one, are numbered."""
    taken = set(tags.values())
    last: Counter[str] = Counter()
    names = {}
    for part, tag in tags.items():
        while True:
            last[tag] += 1
            name = str(last[tag]) if not tag else tag if last[tag] == 1 else f"{tag} ({last[tag]})"
            if name == tag or name not in taken:
                break
        taken.add(name)
        names[part] = name
    return names

"""Gives pipes a junction at their middle, where a leak can be put."""

from collections.abc import Sequence

from epanet_plus import EpanetConstants as EN

from scoring.inp.project import Project


def split_pipes(project: Project, pipes: Sequence[str]) -> dict[str, int]:
    """Split each of `pipes` in `project` at its middle. Returns EPANET's index of each new junction.

    The first half keeps the pipe's ID, status, check valve and controls. The second is always open.
    """
    return {pipe: _split(project, project.link(pipe), f"~leak{number}") for number, pipe in enumerate(pipes)}


def _split(project: Project, first: int, name: str) -> int:
    middle = project.addnode(name, EN.EN_JUNCTION)
    start, end = project.getlinknodes(first)  # only now: a new junction renumbers the tanks
    # A reservoir's elevation is its water level, which says nothing about the ground.
    ground = [node for node in (start, end) if project.getnodetype(node) != EN.EN_RESERVOIR] or [start, end]
    elevation = sum(project.getnodevalue(node, EN.EN_ELEVATION) for node in ground) / len(ground)
    project.setnodevalue(middle, EN.EN_ELEVATION, elevation)

    second = project.addlink(name, EN.EN_PIPE, name, project.getnodeid(end))
    project.setlinknodes(first, start, middle)
    for whole in (EN.EN_DIAMETER, EN.EN_ROUGHNESS, EN.EN_LEAK_AREA, EN.EN_LEAK_EXPAN):
        if value := project.getlinkvalue(first, whole):
            project.setlinkvalue(second, whole, value)
    for shared in (EN.EN_LENGTH, EN.EN_MINORLOSS):
        half = project.getlinkvalue(first, shared) / 2
        project.setlinkvalue(first, shared, half)
        project.setlinkvalue(second, shared, half)
    return int(middle)

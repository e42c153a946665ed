"""Draws a network whose file has no map, or only part of one.

Pivot MDS gives the outline from distances along the pipes, and sparse stress majorisation unfolds its
branches. Springs then restore the pipes' lengths while close nodes repel each other. All three take
about linear time.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra, laplacian
from scipy.sparse.linalg import splu
from scipy.spatial import KDTree

from scoring.inp.geography import Point

Floats = NDArray[np.float64]

FEWEST_PIVOTS, MOST_PIVOTS = 20, 100
PIVOT_DISTANCES = 400_000  # larger networks get fewer pivots
UNFOLDING_ROUNDS = 60
ROUNDS = 80
NEIGHBOURS = 8
# In median pipe lengths. Very short and very long pipes are drawn less so, to keep nodes apart on a screen.
SHORTEST, LONGEST = 0.5, 3.0
REACH = 1.6
MIN_GAP = 0.02


def lay_out(size: int, links: Sequence[tuple[int, int, float]], known: Mapping[int, Point]) -> list[Point]:
    """A point for each of `size` nodes, given the ends and lengths of `links`. `known` points stay put."""
    unit = float(np.clip(np.median([length for *_, length in links if length > 0] or [1.0]), 1e-3, 1e6))
    graph = _graph(size, [(start, end, length / unit) for start, end, length in links])
    random = np.random.default_rng(0)
    distances = _from_pivots(graph)
    points = _outline(distances) + random.normal(scale=0.1, size=(size, 2))
    points = _relax(_unfold(points, distances), graph)
    if known:
        points, unit = _fit(points, graph, known, unit)
    else:
        points = (points - points.min(axis=0)) * unit
    crowded = KDTree(points).query(points, k=2)[0][:, 1] < MIN_GAP * unit
    crowded[list(known)] = False
    points[crowded] += random.normal(scale=0.15 * unit, size=(crowded.sum(), 2))
    return [known.get(node, (x, y)) for node, (x, y) in enumerate(points.tolist())]


def _graph(size: int, links: list[tuple[int, int, float]]) -> Any:
    """Symmetric and connected: separate parts are tied together by invisible long links."""

    def matrix() -> Any:
        ends = np.array(list(lengths), dtype=np.int32).reshape(-1, 2)
        half = csr_array(
            (np.clip(list(lengths.values()), SHORTEST, LONGEST), tuple(ends.T)), shape=(size, size)
        )
        return half + half.T

    lengths = {(min(start, end), max(start, end)): length for start, end, length in links}
    _, firsts = np.unique(connected_components(matrix())[1], return_index=True)
    lengths |= {(firsts[(part - 1) // 2], firsts[part]): LONGEST for part in range(1, len(firsts))}
    return matrix()


def _from_pivots(graph: Any) -> Floats:
    """A row of distances for each of some nodes that lie far apart."""
    nearest = dijkstra(graph, indices=0)
    rows: list[Floats] = []
    size = graph.shape[0]
    for _ in range(min(size, MOST_PIVOTS, max(FEWEST_PIVOTS, PIVOT_DISTANCES // size))):
        rows.append(dijkstra(graph, indices=int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1]) if len(rows) > 1 else rows[0]
    return np.array(rows)


def _outline(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(centred @ centred.T)
    axes = vectors[:, [-1, -2]] / np.maximum(values[[-1, -2]], values[-1] * 1e-9) ** 0.25
    points: Floats = centred.T @ axes
    points *= np.where(points[0] > 0, -1, 1)  # an eigenvector's sign differs between machines
    pivot = int(distances[0].argmin())
    return points * float(distances[0].sum() / np.linalg.norm(points - points[pivot], axis=1).sum())


def _unfold(points: Floats, distances: Floats) -> Floats:
    """Move each node to where its distances from the pivots fit best, the near ones counting most."""
    pivots = distances.argmin(axis=1)
    share = np.bincount(distances.argmin(axis=0), minlength=len(pivots))[:, None]
    weights = np.where(distances > 0, share / (distances + LONGEST) ** 2, 0)
    weights = (weights / weights.sum(axis=0)).astype(np.float32)
    reaches = (weights * distances).astype(np.float32)
    x, y = points.T.astype(np.float32)
    for _ in range(UNFOLDING_ROUNDS):
        east, north = x - x[pivots, None], y - y[pivots, None]
        scale = reaches / np.sqrt(east * east + north * north + 1e-6)
        x = x[pivots] @ weights + (east * scale).sum(axis=0)
        y = y[pivots] @ weights + (north * scale).sum(axis=0)
    return np.column_stack([x, y]).astype(np.float64)


def _relax(points: Floats, graph: Any) -> Floats:
    size = len(points)
    edges = graph.tocoo()
    degree = np.bincount(edges.row, minlength=size)[:, None]
    for turn in range(ROUNDS):
        if turn % 4 == 0:
            near = KDTree(points).query(points, k=min(NEIGHBOURS + 1, size))[1][:, 1:]
        along = points[edges.col] - points[edges.row]
        pull = along * (1 - edges.data / np.maximum(np.hypot(*along.T), 1e-9))[:, None]
        springs = np.column_stack([np.bincount(edges.row, pull[:, axis], size) for axis in (0, 1)])
        away = points[:, None] - points[near]
        gap = np.maximum(np.hypot(away[..., 0], away[..., 1]), 1e-9)
        push = np.einsum("ijk,ij->ik", away, np.maximum(1 - gap / REACH, 0) ** 2 / gap)
        points = points + (0.7 - 0.5 * turn / ROUNDS) * (springs + push) / (degree + 0.5)
    return points


def _fit(points: Floats, graph: Any, known: Mapping[int, Point], unit: float) -> tuple[Floats, float]:
    """Turn and scale the drawing onto the known points, then bend it smoothly to meet each of them."""
    fixed = np.array(list(known))
    free = np.setdiff1d(np.arange(len(points)), fixed)
    drawn = points @ np.array([1, 1j])
    target = np.array(list(known.values())) @ np.array([1, 1j])
    wanted = target - target.mean()
    drawn -= drawn[fixed].mean()
    drawn = max((drawn, drawn.conj()), key=lambda option: abs(np.vdot(option[fixed], wanted)))
    between = graph[fixed][:, fixed].tocoo()
    scales = np.abs(target[between.row] - target[between.col]) / between.data
    if scales.any():
        unit = float(np.median(scales[scales > 0]))
    elif wanted.any():
        unit = float(np.linalg.norm(wanted) / max(float(np.linalg.norm(drawn[fixed])), SHORTEST))
    drawn = drawn * unit * np.exp(1j * np.angle(np.vdot(drawn[fixed], wanted))) + target.mean()
    stiffness = csr_array(laplacian(graph.power(-1)))[free]
    strain = stiffness[:, fixed] @ (drawn[fixed] - target)
    solve = splu(stiffness[:, free].tocsc()).solve
    drawn[free] += solve(strain.real) + 1j * solve(strain.imag)
    drawn[fixed] = target
    return np.column_stack([drawn.real, drawn.imag]), unit

"""Clusters of junctions whose leaks draw water the same way (Shiddiqi et al. 2020, 3.3)."""

import heapq
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scoring.rules.base import Floats

Cluster = list[int]
SPLIT_STEP = 0.05  # how far the threshold rises at each try to split a cluster


def jaccard_table(lean_graphs: NDArray[np.bool_]) -> Floats:
    """Shared pipes over all pipes, for every pair of rows in `lean_graphs`."""
    rows = lean_graphs.astype(np.float32)  # exact for counts
    shared = (rows @ rows.T).astype(np.float64)
    sizes = shared.diagonal()
    table: Floats = shared / np.maximum(sizes[:, None] + sizes - shared, 1)
    return table


def cosine_similarity(readings: Floats) -> float:
    """The mean cosine over all pairs of leaks, each a row of `readings`.

    Lower is better. A leak that nothing reads adds 0.
    """
    lengths = np.linalg.norm(readings, axis=1, keepdims=True)
    units = readings / np.where(lengths > 0, lengths, 1.0)
    pairs = max(len(units) * (len(units) - 1), 1)
    return float(((units.sum(axis=0) ** 2).sum() - (units**2).sum()) / pairs)


def partition_balance(clusters: Sequence[Cluster]) -> float:
    """The entropy of the sizes of `clusters`, scaled so that equal sizes give 1."""
    shares = np.array([len(cluster) for cluster in clusters]) / sum(map(len, clusters))
    return float(-(shares * np.log(shares)).sum() / np.log(len(shares))) if len(shares) > 1 else 1.0


@dataclass(frozen=True)
class Clustering:
    similarity: Floats  # the Jaccard table
    neighbours: Sequence[Sequence[int]]

    def form(self, junctions: Iterable[int], threshold: float) -> list[Cluster]:
        """Grow a cluster around one of the two most alike `junctions` left, until none is left (3.3.1).

        `threshold` is how like the centre a junction must be to join.
        """
        left = np.zeros(len(self.similarity), dtype=np.bool_)
        left[list(junctions)] = True
        queue = [self._closest(junction, left) for junction in np.flatnonzero(left).tolist()]
        heapq.heapify(queue)
        clusters = []
        while queue:
            _, centre, partner = heapq.heappop(queue)
            if left[centre] and not left[partner]:
                heapq.heappush(queue, self._closest(centre, left))
            elif left[centre]:
                clusters.append(self._grow(centre, left, threshold))
        return clusters

    def adjust(
        self, clusters: Sequence[Cluster], count: int, threshold: float, whole: Sequence[Cluster] = ()
    ) -> list[Cluster]:
        """Split the largest or merge the smallest of `clusters` until there are `count` (3.3.2).

        The `whole` ones count too, but stay as they are. `threshold` is the one that formed the clusters.
        """
        clusters, count = list(clusters), max(count - len(whole), 1)
        while 0 < len(clusters) < count and len(largest := max(clusters, key=len)) > 1:
            clusters.remove(largest)
            clusters += self._split(largest, threshold)
        owners = np.full(len(self.similarity), -1)
        for number, cluster in enumerate(clusters):
            owners[cluster] = number
        members = {number: list(cluster) for number, cluster in enumerate(clusters)}
        while len(members) > count:
            smallest = members.pop(min(members, key=lambda number: len(members[number])))
            owners[smallest] = -1
            for junction in self._share_out(smallest, owners):
                members[int(owners[junction])].append(junction)
        return [*whole, *members.values()]

    def _closest(self, junction: int, left: NDArray[np.bool_]) -> tuple[float, int, int]:
        row = np.where(left, self.similarity[junction], -2.0)
        row[junction] = -1.0
        partner = int(row.argmax())
        return -float(row[partner]), junction, partner

    def _grow(self, centre: int, left: NDArray[np.bool_], threshold: float) -> Cluster:
        cluster, left[centre] = [centre], False
        for member in cluster:
            for other in self.neighbours[member]:
                if left[other] and self.similarity[centre, other] >= threshold:
                    left[other] = False
                    cluster.append(other)
        return cluster

    def _split(self, cluster: Cluster, threshold: float) -> list[Cluster]:
        parts = [cluster]
        while len(parts) == 1:  # above 1 every junction stands alone
            threshold += SPLIT_STEP
            parts = self.form(cluster, threshold)
        return parts

    def _share_out(self, orphans: Cluster, owners: NDArray[np.intp]) -> Cluster:
        """Give each junction to the cluster of its most alike neighbour, working inwards."""
        waiting = set(orphans)
        while waiting:
            offers = [
                (self.similarity[junction, other], junction, other)
                for junction in waiting
                for other in self.neighbours[junction]
                if owners[other] >= 0
            ]
            if not offers:  # an island, or a part reached only through a tank
                junction = min(waiting)
                offers = [(0, junction, int(np.where(owners >= 0, self.similarity[junction], -1).argmax()))]
            for _, junction, other in sorted(offers, reverse=True):
                if junction in waiting:
                    waiting.remove(junction)
                    owners[junction] = owners[other]
        return orphans

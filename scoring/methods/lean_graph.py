"""A flow meter at the inlet of each cluster of lean graphs (Shiddiqi et al. 2020, 3.2 and 3.3)."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Protocol, cast

import numpy as np
from numpy.typing import NDArray

from scoring.distances import connected_parts
from scoring.methods.clusters import Cluster, Clustering, cosine_similarity, jaccard_table, partition_balance
from scoring.methods.options import Options
from scoring.methods.search import DECIMALS, Details, Search

SWEEP_STEPS, RANDOM_TRIES = 100, 50
FULL_EFFORT_JUNCTIONS = 500  # larger networks try fewer thresholds
LEAST_TRIES = 10
OUTSIDE = -1  # a tank, a reservoir, or a junction of another district


class HasLeanGraphs(Protocol):
    """A rule that declares `Feature.LEAN_GRAPHS`."""

    sites: tuple[str, ...]
    targets: tuple[str, ...]
    readings: NDArray[np.int32]  # a row a pipe and a column a junction

    def lean_graphs(self) -> NDArray[np.bool_]: ...


@dataclass(frozen=True)
class Partition:
    threshold: float
    clusters: list[Cluster]
    inlets: list[int]
    similarity: float
    balance: float

    @property
    def merit(self) -> float:
        """The paper wants low similarity and high balance, and does not weigh them."""
        return round(self.balance - self.similarity, DECIMALS)


def run(search: Search, options: Options) -> Details:
    """Settle `search` on the inlets of the best partition, among the thresholds that `options` allow."""
    planner = Partitioner(search)
    thresholds = _thresholds(search, options)
    partitions = []
    for threshold in thresholds:
        partitions.append(planner.partition(threshold))
        search.report(len(partitions) / len(thresholds))
    chosen = max(partitions, key=lambda partition: (len(partition.inlets), partition.merit))
    chosen = planner.avoid_costly_areas(chosen)
    search.settle(search.take([*chosen.inlets, *planner.reserves]))
    return {
        "threshold": round(chosen.threshold, 4),
        "cosine_similarity": round(planner.similarity_of(search.best), 4),
        "partition_balance": round(chosen.balance, 4),
        "cluster_sizes": sorted(map(len, chosen.clusters), reverse=True),
    }


def _thresholds(search: Search, options: Options) -> list[float]:
    share = min(1.0, options.effort, FULL_EFFORT_JUNCTIONS / len(search.level.rule.targets))
    sweep = options.threshold == "sweep"
    tries = max(LEAST_TRIES, round(share * (SWEEP_STEPS if sweep else RANDOM_TRIES)))
    values = np.arange(1, tries + 1) / tries if sweep else search.rng.uniform(1 / SWEEP_STEPS, 1, tries)
    return [float(value) for value in values]


class Partitioner:
    """Junctions are indices of the rule's targets, and pipes are indices of its sites."""

    def __init__(self, search: Search) -> None:
        self.search, self.rule = search, cast(HasLeanGraphs, search.level.rule)
        network = search.level.network
        junctions = {network.node_index[name]: index for index, name in enumerate(self.rule.targets)}
        ends = {
            link.id: [junctions.get(end, OUTSIDE) for end in (link.start, link.end)] for link in network.links
        }
        self.ends = [ends[pipe] for pipe in self.rule.sites]
        neighbours: list[list[int]] = [[] for _ in junctions]
        for start, end in ends.values():
            if OUTSIDE not in (start, end):
                neighbours[start].append(end)
                neighbours[end].append(start)
        self.pipes_at: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for pipe, (start, end) in enumerate(self.ends):
            self.pipes_at[start].append((pipe, end))
            self.pipes_at[end].append((pipe, start))
        self.graphs = self.rule.lean_graphs()
        self.clustering = Clustering(jaccard_table(self.graphs), neighbours)
        self.usable = set(search.affordable([]).tolist())
        # For a cluster that no pipe feeds: the pipes that most leaks draw on.
        self.reserves = sorted(sorted(self.usable), key=lambda pipe: -self.graphs[:, pipe].sum())

    def partition(self, threshold: float, areas: list[Cluster] | None = None) -> Partition:
        """Clusters formed at `threshold`, each with an inlet. The `areas` stay clusters of their own."""
        kept_out = {junction for area in areas or () for junction in area}
        others = [junction for junction in range(len(self.graphs)) if junction not in kept_out]
        clusters = self.clustering.form(others, threshold)
        clusters = self.clustering.adjust(clusters, self.search.count, threshold, areas or ())
        inlets: list[int] = []
        for cluster in clusters:
            offered = (pipe for pipe in self._boundary(cluster) if pipe not in inlets)
            inlets += [pipe for pipe in offered if areas is None or pipe in self.usable][:1]
        return Partition(threshold, clusters, inlets, self.similarity_of(inlets), partition_balance(clusters))

    def avoid_costly_areas(self, partition: Partition) -> Partition:
        """An area that holds an inlet of `partition` but takes no meter becomes a cluster (3.3.3).

        It is metered at its edge.
        """
        if self.usable.issuperset(partition.inlets):
            return partition
        costly = set(range(len(self.ends))) - self.usable - set(self.search.installed)
        inner = [
            (start, end) for start, end in map(self.ends.__getitem__, costly) if OUTSIDE not in (start, end)
        ]
        parts = connected_parts(len(self.graphs), inner)
        roots = dict.fromkeys(parts[max(self.ends[pipe])] for pipe in partition.inlets if pipe in costly)
        areas = [[junction for junction, part in enumerate(parts) if part == root] for root in roots]
        return self.partition(partition.threshold, areas[: self.search.count - 1])

    def similarity_of(self, pipes: list[int]) -> float:
        """How alike the leaks read with meters on `pipes`, beside the installed ones."""
        return cosine_similarity(self.rule.readings[[*self.search.installed, *pipes]].T.astype(np.float64))

    def _boundary(self, cluster: Cluster) -> list[int]:
        """The pipes across a cluster's edge: those that feed it first, by the Jaccard index of their ends."""
        members, table = set(cluster), self.clustering.similarity
        ranked = [
            (bool(self.graphs[inner, pipe]), 1.0 if outer == OUTSIDE else table[inner, outer], pipe)
            for inner in cluster
            for pipe, outer in self.pipes_at[inner]
            if outer not in members
        ]
        return [pipe for *_, pipe in sorted(ranked, reverse=True)]

from dataclasses import replace

import numpy as np
import pytest

from scoring.methods import Options, solve
from scoring.methods.clusters import cosine_similarity, jaccard_table, partition_balance
from scoring.methods.lean_graph import Partitioner
from scoring.methods.search import Search

BRANCHES = "R-A:9 A-B:9 B-C:9 R-D:9 D-E:9 E-F:9 R-G:9 G-H:9 H-I:9"


def test_the_three_measures():
    graphs = np.array([[1, 1, 0], [0, 1, 1], [0, 0, 0]], dtype=bool)
    assert jaccard_table(graphs)[0].tolist() == [1, 1 / 3, 0]
    assert cosine_similarity(np.array([[1.0, 0], [2, 0], [0, 3]])) == pytest.approx(1 / 3)
    assert partition_balance([[0, 1], [2, 3]]) == pytest.approx(1)
    assert partition_balance([[0], [1, 2, 3]]) == pytest.approx(0.811, abs=1e-3)


@pytest.mark.parametrize("threshold", ["sweep", "random"])
def test_each_branch_is_metered_at_its_inlet(small_level, threshold):
    level, _ = small_level(BRANCHES, rule="flow", max_sensors=3)
    found = solve(level, "lean-graph", options=Options(threshold=threshold))
    assert found.sensors == ("RA", "RD", "RG")
    assert found.details["cluster_sizes"] == [3, 3, 3]
    assert (found.details["cosine_similarity"], found.details["partition_balance"]) == (0.25, 1)


def test_a_costly_area_is_metered_at_its_edge(small_level):
    level, _ = small_level("R-A:9 A-B:9 B-C:9 C-D:9 D-E:9 E-F:9", rule="flow")
    assert solve(level, "lean-graph").sensors == ("RA", "CD")
    assert solve(replace(level, blocked=frozenset({"CD", "DE"})), "lean-graph").sensors == ("RA", "BC")


@pytest.mark.parametrize("count", [1, 2, 7, 30])
def test_splitting_and_merging_give_exactly_that_many_clusters(flow_grid, count):
    partitioner = Partitioner(Search(flow_grid, count))
    for threshold in (0.01, 0.3, 0.6, 1):
        clusters = partitioner.partition(threshold).clusters
        assert len(clusters) == count
        assert sorted(junction for cluster in clusters for junction in cluster) == list(range(30))

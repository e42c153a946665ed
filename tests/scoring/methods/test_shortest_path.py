from dataclasses import replace

from scoring.methods import solve

# C hangs on the long way to B. D has a branch of its own.
FORK = "R-A:500 A-B:500 A-C:300 R-D:600"


def test_the_first_method_measures_from_sources_and_sensors(small_level):
    assert solve(small_level(FORK)[0], "shortest-path-1").sensors == ("B", "C")


def test_the_second_method_measures_from_the_paths_to_them(small_level):
    assert solve(small_level(FORK)[0], "shortest-path-2").sensors == ("B", "D")


def test_installed_sensors_count_as_placed_first(small_level):
    level = replace(small_level(FORK)[0], installed=("B",))
    assert solve(level, "shortest-path-2", 1).sensors == ("D",)


def test_every_source_joins_the_super_source(small_level):
    level, _ = small_level("R-A:100 A-B:100 B-C:100 C-S:50", "[RESERVOIRS]\nS 59")
    assert solve(level, "shortest-path-1", 1).sensors == ("B",)

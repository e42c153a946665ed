from dataclasses import replace

import pytest

from scoring.build import build_level, with_blocked_share
from scoring.bundle import read_bundle, write_bundle
from scoring.catalog import NETWORKS
from scoring.messages import ScoringError
from scoring.rules.classic import Classic
from tests.support.networks import ROOT, grid, loop, shared_file, shipped_level


def test_a_level_honours_blocked_installed_and_priced_sites():
    settings = {
        "max_sensors": 3,
        "blocked": ["J-31", "J-26"],
        "installed": ["J-07"],
        "budget": 5000,
        "costs": {"J-30": 9000},
        "leak": {"flow": 2, "resolution": 0.01},
    }
    shares = []
    level = build_level(NETWORKS / "poulakis.inp", settings, "grid", shares.append)
    assert level.title == "grid"
    assert level.goal == (level.random_score + level.best.score) / 2
    assert "de" in [rival.method for rival in level.rivals]
    assert dict(level.curve)[3] == level.best.score
    for solution in (level.best, *level.rivals):
        assert len(solution.sensors) <= 2
        assert not {"J-31", "J-26", "J-07", "J-30"}.intersection(solution.sensors)
        assert level.score(solution.sensors).value == solution.score <= level.best.score
    assert shares == pytest.approx(sorted(shares))
    assert shares[-1] == pytest.approx(1)


def test_a_district_is_solved_as_part_of_the_town():
    district = build_level(NETWORKS / "c-town.inp", {"max_sensors": 3, "district": "dma 3"}, search=False)
    town = shipped_level("c-town").rule
    rows = [town.sites.index(site) for site in district.rule.sites]
    columns = [town.targets.index(pipe) for pipe in district.rule.targets]
    assert district.settings["district"] == "DMA3"
    assert abs(district.rule.expected - town.expected[rows][:, columns]).max() <= 1


@pytest.mark.parametrize("case", ["id_31", "cp1252", "no_coords", "leakage_data", "pcv", "dw_zero"])
def test_levels_from_files_as_people_save_them(case):
    path = ROOT / "tests" / "scoring" / "inp" / "cases" / f"{case}.inp"
    level = read_bundle(
        write_bundle(build_level(path, {"max_sensors": 1, "leak": {"flow": 2}}, search=False))
    )
    assert level.rule.targets == level.network.ids("link")
    assert level.score(level.rule.sites).value >= 50


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"blocked": ["R1"]}, "blocked names R1"),
        ({"installed": ["J9"]}, "installed names J9"),
        ({"costs": {"P1": 5}}, "costs names P1"),
        ({"blocked": ["J1"], "installed": ["J1"]}, "J1 is both"),
        ({"blocked": ["J1", "J2"]}, "allows 2 sensors but has only 1 free"),
        ({"budget": 100}, "the cheapest costs 2500"),
        ({"district": "North"}, "no district called “North”. It has: 1"),
    ],
)
def test_settings_that_do_not_fit_the_network(settings, cause):
    with pytest.raises(ScoringError, match=cause):
        build_level(loop(), {"max_sensors": 2, **settings})


def test_a_network_without_pressure_is_refused():
    with pytest.raises(ScoringError, match="no usable pressure"):
        build_level(shared_file("networks/TwoLoop_unsized.inp"), {"max_sensors": 2})


def test_too_large_a_network_is_refused_before_it_is_read(monkeypatch):
    monkeypatch.delattr("scoring.build.pipeline.read_inp")
    assert min(Classic.limits.sites, Classic.limits.targets) >= 10_000
    with pytest.raises(ScoringError, match=r"up to 12000 sensor sites.* has 6400 and 12641"):
        build_level(grid(80), {"max_sensors": 2})
    with pytest.raises(ScoringError, match="up to 2000 sensor sites"):
        build_level(grid(33), {"max_sensors": 2, "leak": {"measured_flow": 5}})


def test_everything_follows_from_blocking_sites():
    level = shipped_level("dma-5")
    harder = with_blocked_share(level, 0.8, seed=1)
    assert len(harder.blocked) == 36
    assert harder.random_score < harder.goal <= harder.best.score < level.best.score
    assert harder.stars(harder.best.score) == 3
    assert dict(harder.curve)[3] == pytest.approx(harder.best.score)
    assert {rival.method for rival in harder.rivals} == {rival.method for rival in level.rivals}
    assert not any(harder.blocked.intersection(found.sensors) for found in (harder.best, *harder.rivals))

    stored = read_bundle(write_bundle(harder))
    assert (stored.blocked, stored.goal, stored.best) == (harder.blocked, harder.goal, harder.best)
    assert write_bundle(with_blocked_share(level, 0.8, seed=1)) == write_bundle(harder)
    assert with_blocked_share(level, 0.8, seed=2).blocked != harder.blocked


def test_blocking_leaves_a_placement_that_the_budget_buys():
    level = replace(shipped_level("poulakis"), budget=100, costs={"J-20": 50})
    harder = with_blocked_share(level, 0.95, seed=0)
    assert len(harder.free_sites) == 3
    assert harder.best.sensors == ("J-20",)


def test_blocking_nothing_or_everything():
    level = shipped_level("poulakis")
    assert with_blocked_share(level, 0, seed=0) is level
    with pytest.raises(ScoringError, match=r"from 0 to 0\.95"):
        with_blocked_share(level, 30, seed=0)

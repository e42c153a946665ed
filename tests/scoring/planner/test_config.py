import random
from pathlib import Path

import numpy as np
import pytest

from scoring import Options, ScoringError, plan, solve
from scoring.build import build_level
from scoring.planner.colours import Style
from scoring.planner.config import KEYS, Leak, read_config

THESIS = Path(__file__).resolve().parents[4] / "shared" / "papers" / "arbesser-rastburg-2019-thesis-de.txt"
DATABASE_NOTE = "The section [PostgreSQL] is ignored: the planner writes files, not a database."


@pytest.mark.skipif(not THESIS.is_file(), reason="../shared is absent")
def test_the_appendix_of_the_thesis_is_read_as_it_stands(saved):
    read = read_config(saved("config.toml", THESIS.read_text("utf-8").split("```")[-2]))
    assert (read.rule, read.method, read.leak("ResidualMatrix")) == ("classic", "de", Leak("demand", 2))
    assert read.options("de") == {"population": 50, "generations": 50, "crossover": 0.7, "weight": 0.5}
    assert (read.style, read.notes) == (Style("viridis", robust=True), (DATABASE_NOTE,))


def test_the_configuration_drives_the_search(grid, config):
    result = plan(grid, 2, config=config())
    level = build_level(grid, {"max_sensors": 2, "leak": {"flow": 3}}, search=False)
    options = Options(population=8, generations=5, crossover=0.6, weight=0.4)
    assert result.runs[0].solution == solve(level, "de", options=options)
    assert result.notes == (DATABASE_NOTE,)


@pytest.mark.parametrize(
    ("old", "new", "rule", "method"),
    [
        ("'Casillas'", "'SPUDU'", "spudu", "de"),
        ("'Casillas'", "'ShortestPath1'", "classic", "shortest-path-1"),
        ("'Casillas'", "'shortest path 2'", "classic", "shortest-path-2"),
        ("'DE'", "'GA'", "classic", "ga"),
    ],
)
def test_types(grid, config, old, new, rule, method):
    result = plan(grid, 2, config=config((old, new)))
    assert (result.level.rule.name, result.runs[0].solution.method) == (rule, method)


def test_arguments_win_over_the_configuration(grid, config):
    settings = {"spudu": {"omega": 0.3}, "leak": {"flow": 9}}
    result = plan(grid, 2, config=config(), rule="spudu", method="random", settings=settings)
    level = build_level(grid, {"max_sensors": 2, "leak": {"flow": 9}}, search=False)
    assert result.level.settings["spudu"] == {"omega": 0.3, "deviation": 0.1, "runs": 20, "seed": 0}
    assert (result.level.rule.expected == level.rule.expected).all()


def test_separate_leak_sizes(grid, config):
    rule = plan(grid, 2, config=config(("perturbation = 3", "perturbation = 1"))).level.rule
    level = build_level(grid, {"max_sensors": 2, "leak": {"flow": 1, "measured_flow": 3}}, search=False)
    assert (rule.expected == level.rule.expected).all() and (rule.measured == level.rule.measured).all()


def test_an_emitter_leaks_with_the_root_of_the_pressure(grid, config):
    rule = plan(grid, 2, config=config(("'demand'", "'emittercoefficient'"))).level.rule
    ratios = rule.expected.max(axis=0)[1:] / rule.measured.max(axis=0)[1:]
    assert ratios.min() > np.sqrt(5) and np.sqrt(40) < ratios.max() < np.sqrt(60)


def test_fixed_sensors_are_scored_but_not_counted(grid, config):
    result = plan(grid, 1, config=config(("a = []", "a = ['J-31', 'J-07']")))
    assert result.level.installed == ("J-31", "J-07") and len(result.best[1].sensors) == 1
    assert result.best[1].score == result.level.score(result.best[1].sensors).value > 50


def test_a_candidate_meets_any_one_filter(config):
    network = (
        "[OPTIONS]\nUNITS LPS\n[RESERVOIRS]\nR 60\n[TAGS]\nNODE B Hydrant\n"
        "[JUNCTIONS]\n1 0 1\nB 0 1\nC 0 1 ;Löschwasser\nD 0 2.5\nE 0 1\n[PIPES]\n"
    ) + "".join(f"P{b} {a} {b} 100 200 100\n" for a, b in zip("R1BCD", "1BCDE", strict=True))
    filters = "id = [1]\ntag = ['hydrant', '']\ndescription = 'Löschwasser'\ndemand = 2.5"
    result = plan(network.encode(), 2, config=config(("#id = ['']", filters)))
    assert result.level.free_sites == ("1", "B", "C", "D")


def test_unknown_keys_are_named(config):
    read = read_config(config(("Generations", "Generatons"), ("[Casillas]", "[Casilas]"), ("plasma", "jet")))
    notes = " ".join(read.notes)
    assert "Optimizer.Generatons is ignored. Did you mean Generations?" in notes
    assert "[Casilas] is ignored. Did you mean Casillas?" in notes
    assert "colormap jet" in notes


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("a = []", "a = [", "not valid TOML"),
        pytest.param("a = []", "a = 0x" + "f" * 5_000, "not valid TOML", id="endless number"),
        ("a = []", "a = ['J-99']", "J-99"),
        ("a = []", "a = [1.5]", "list of names"),
        ("perturbation = 3", "perturbation = -3", "SensitivityMatrix.perturbation must be from"),
        ("'pressure'", "'flow'", "pressure, head"),
        ("Population = 8", "Population = 2", "Optimizer.Population"),
        ("F = 0.4", "F = 0.4\nf = 0.3", "given twice"),
        ("#id = ['']", "id = ['J-02', 'X']", "take no sensor: X"),
        ("#id = ['']", "id = ['J-02']", "only 1 sites are free"),
        ("#tag = ['']", "tag = ['none']", "No junction matches"),
    ],
)
def test_refusals(grid, config, old, new, words):
    with pytest.raises(ScoringError, match=words):
        plan(grid, 2, config=config((old, new)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_windows(config, saved, encoding):
    plain = config(("#tag = ['']", "tag = ['Überflur']"))
    windows = saved("windows.toml", plain.read_text("utf-8").replace("\n", "\r\n"), encoding)
    assert read_config(windows) == read_config(plain)


def test_text_pasted_from_a_page(config, saved):
    plain = config()
    pasted = "```toml\n" + plain.read_text("utf-8").replace(" = ", "\xa0=\xa0") + "```\n"
    assert read_config(saved("pasted.toml", pasted)) == read_config(plain)


def test_any_value_is_either_used_or_refused_by_name(saved):
    rng = random.Random(0)
    values = [
        "1",
        "-1",
        "0.5",
        "'0,5'",
        "nan",
        "inf",
        "true",
        "''",
        "'x'",
        "[]",
        "[[1]]",
        "{a=1}",
        "2020-01-01",
    ]
    for _ in range(400):
        key = rng.choice(KEYS)
        try:
            read = read_config(saved("random.toml", f"[{key.table}]\n{key.name} = {rng.choice(values)}"))
        except ScoringError as error:
            assert key.key in str(error)
        else:
            assert key.key in read.values or key.name in read.notes[0]
            assert Options(**read.options("de")) and Options(**read.options("ga")) and read.style.stops

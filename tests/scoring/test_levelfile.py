import pytest

from scoring.level.file import MAX_BYTES, clean_settings, read_level_file
from scoring.messages import ScoringError
from scoring.rules import rule_names
from tests.support.networks import loop

HEAD = 'network = "town.inp"\nmax_sensors = 2\n'


@pytest.fixture
def read(tmp_path):
    (tmp_path / "town.inp").write_bytes(loop())

    def read(text, encoding="utf-8"):
        (tmp_path / "my-level.toml").write_bytes(text.encode(encoding))
        return read_level_file(tmp_path / "my-level.toml")

    return read


def test_defaults_are_filled_in(read, tmp_path):
    file = read(HEAD)
    assert (file.slug, file.network) == ("my-level", tmp_path / "town.inp")
    assert file.settings["title"] == "my-level"
    assert file.settings["rule"] == "classic"
    assert file.settings["leak"] == {"flow": 50, "resolution": 0.001, "measured_flow": None}


@pytest.mark.parametrize("rule", rule_names())
def test_cleaning_twice_changes_nothing(rule):
    once = clean_settings({"rule": rule, "max_sensors": 2.0, "blocked": [10, "10"], "time": "3:05"})
    assert clean_settings(once) == once
    assert (once["max_sensors"], once["blocked"], once["time"]) == (2, ["10"], "03:05")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows(read, encoding):
    text = f'{HEAD}title\xa0= "Église Saint-Étienne"\nrule = "Classic"\ntime = 03:00:00\n'.replace(
        "\n", "\r\n"
    )
    settings = read(text, encoding).settings
    assert (settings["title"], settings["time"]) == ("Église Saint-Étienne", "03:00")
    notes = read(text, encoding).notes
    assert ["is read as" in str(note) for note in notes] == ([] if encoding.startswith("utf") else [True])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max_sensors = 2", "needs a value for network"),
        ('network = "town.inp"', "needs a value for max_sensors"),
        ('network = "gone.inp"\nmax_sensors = 2', "“gone.inp” is not a file"),
        (f'network = "{"x" * 5000}"\nmax_sensors = 2', "is not a file"),
        ('network = "C:\\Users\\town.inp"', "forward slashes"),
        ('network = "town.inp"\nmax_sensors = 2.5', "max_sensors must be a whole number"),
        ('network = "town.inp"\nmax_sensors = true', "max_sensors must be a number"),
        ('network = "town.inp"\nmax_sensors = 500', "takes up to 200 sensors"),
        (HEAD + "gaol = 3", "“gaol”. Did you mean goal?"),
        (HEAD + "colour = 3", "“colour”. Known here: blocked, budget"),
        (HEAD + "flow = 3", "Did you mean leak.flow?"),
        (HEAD + "[leak]\nflwo = 3", "“leak.flwo”. Did you mean leak.flow?"),
        (HEAD + "[leak]\ngoal = 3", "goal belongs at the top"),
        (HEAD + "[leak]\nflow = 0", "leak.flow must be from 0.001 to 10000 L/s, not 0"),
        (HEAD + "[leak]\nflow = nan", "leak.flow must be from"),
        (HEAD + '[leak]\nflow = "5 L/s"', "without quotes or unit"),
        (HEAD + "[leak]\nflow = 2,5", "line 4"),
        (HEAD + "leak = 5", "leak must be a table"),
        (HEAD + "goal = 101", "goal must be from 0 to 100"),
        (HEAD + 'rule = "clasic"', "no rule called “clasic”"),
        (HEAD + 'blocked = "J1"', "blocked must be a list"),
        (HEAD + "title = [1]", "title must be text"),
        (HEAD + 'time = "25:00"', "time must be a time of day"),
        (HEAD + "[costs]\nJ1 = -1", "costs.J1 must be from 0"),
        (HEAD + "x = " + "[" * 5000, "not valid TOML"),
        ("#" * (MAX_BYTES + 1), "may hold 2 MB"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_refusal_names_the_cause(read, text, cause):
    with pytest.raises(ScoringError) as refusal:
        read(text)
    assert cause in str(refusal.value)

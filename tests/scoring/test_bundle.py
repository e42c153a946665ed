import io
import json
import pickle
import random
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from scoring.bundle import digest, read_bundle, write_bundle
from scoring.bundle.archive import ArrayHeader, pack, read_arrays
from scoring.bundle.schema import SchemaError
from scoring.messages import ScoringError
from tests.support.networks import shipped_level


@pytest.fixture(scope="module")
def bundle():
    return write_bundle(shipped_level("poulakis"))


def repacked(bundle, path=(), value=None, members=None, method=zipfile.ZIP_STORED):
    """The bundle with one value of its document, or whole members, replaced."""
    with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    if path:
        document = place = json.loads(files["level.json"])
        for key in path[:-1]:
            place = place[key]
        place[path[-1]] = value
        files["level.json"] = json.dumps(document)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in (files | (members or {})).items():
            archive.writestr(name, data)
    return buffer.getvalue()


def test_a_level_comes_back_as_it_was_written():
    level = replace(shipped_level("dma-3"), title="Église 100%", goal=71.5, costs={"J140": 1.5}, budget=9e3)
    data = write_bundle(level)
    again = read_bundle(data)
    assert replace(again, rule=level.rule, settings=level.settings) == level
    assert np.array_equal(again.rule.expected, level.rule.expected)
    assert not again.rule.expected.flags.writeable
    assert digest(write_bundle(again)) == digest(data) != digest(write_bundle(replace(level, goal=70)))


@pytest.mark.parametrize("dtype", ["bool", "uint8", "int16", "int64", "float32", "float64"])
def test_arrays_of_any_type_and_layout_survive(dtype):
    array = (np.arange(24).reshape(2, 3, 4) * 1.5).astype(dtype).transpose(2, 0, 1)
    with zipfile.ZipFile(io.BytesIO(pack({}, {"a": array}))) as archive:
        again = read_arrays(archive, {"a": ArrayHeader(dtype, array.shape)})["a"]
    assert again.dtype == array.dtype
    assert np.array_equal(again, array)


def test_arrays_must_hold_numbers():
    with (
        zipfile.ZipFile(io.BytesIO(pack({}, {"a": np.array([np.nan])}))) as archive,
        pytest.raises(SchemaError),
    ):
        read_arrays(archive, {"a": ArrayHeader("float64", (1,))})


def test_fields_from_a_later_release_are_skipped(bundle):
    assert read_bundle(repacked(bundle, ("network", "colour"), "blue")).best.score == 86


@pytest.mark.parametrize(
    "data", [b"", b"[JUNCTIONS]", pickle.dumps({"format": "sspgame-level"}), pack([], {})]
)
def test_other_files_are_not_levels(data):
    with pytest.raises(ScoringError, match="not an exported level"):
        read_bundle(data)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("version",), 2, "needs a newer release"),
        (("settings", "rule"), "os.system", "no rule called"),
        (("settings", "blocked"), ["nowhere"], "blocked names nowhere"),
        (("settings", "leak", "resolution"), 0, "leak.resolution must be from"),
        (("settings", "title"), "a\0b", "expected text"),
        (("goal",), float("nan"), "goal: expected a number"),
        (("goal",), 101, "not from 0 to 100"),
        (("best", "score"), 10, "a stored score is wrong"),
        (("best", "sensors"), ["J-02", "J-03", "J-04", "J-05"], "over the limit"),
        (("rivals", 0, "sensors"), ["J-01"], "only junctions"),
        (("sites", 0), "J-03", "unknown or repeated"),
        (("targets",), [], "unknown or repeated"),
        (("network", "links", 0, "end"), -1, "a link has no node"),
        (("network", "nodes", 0, "kind"), "<script>", "kind: expected one of"),
        (("network", "nodes", 0), {}, "incomplete Node"),
        (("notes",), [{"template": "%(a)999999999s", "params": {"a": 1}}], "a note is wrong"),
        (("notes",), [{"template": "%(b)s", "params": {"a": 1}}], "a note is wrong"),
        (("arrays", "expected", "dtype"), "object", "dtype: expected one of"),
        (("arrays", "expected", "shape"), [50, 30], "“expected” is missing or damaged"),
        (("arrays", "expected", "shape"), [10**6, 10**6], "too large"),
        (("arrays", "expected", "shape"), [-30, -50], "negative length"),
        (("arrays",), {}, "“expected” is missing or damaged"),
    ],
)
def test_a_wrong_value_is_refused(bundle, path, value, cause):
    with pytest.raises(ScoringError, match=cause):
        read_bundle(repacked(bundle, path, value))


@pytest.mark.parametrize(
    ("members", "method", "cause"),
    [
        ({"expected.0": 10**7}, zipfile.ZIP_DEFLATED, "wrong length"),
        ({"level.json": 51 * 10**6}, zipfile.ZIP_DEFLATED, "too large"),
        (dict.fromkeys(map(str, range(1_001)), 0), zipfile.ZIP_STORED, "too many files"),
        ({}, zipfile.ZIP_BZIP2, "packed in an unknown way"),
    ],
)
def test_nothing_is_unpacked_beyond_the_limits(bundle, members, method, cause):
    data = repacked(bundle, members={name: bytes(size) for name, size in members.items()}, method=method)
    with pytest.raises(ScoringError, match=cause):
        read_bundle(data)


def test_random_damage_is_refused_or_harmless(bundle):
    rng = random.Random(0)
    for _ in range(300):
        data = bytearray(bundle)
        place = rng.choice([rng.randrange(len(data)), -rng.randrange(1, 320)])
        data[place : None if rng.random() < 0.1 else place + 1] = rng.randbytes(1)
        try:
            level = read_bundle(bytes(data))
        except ScoringError:
            continue
        assert write_bundle(level) == bundle

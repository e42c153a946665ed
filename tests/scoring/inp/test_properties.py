"""Whatever a file holds, the result is a sound network or one clear sentence."""

import json
import math
import random

import pytest

from scoring.inp import NetworkError, load_network, summarise
from scoring.inp.sections import READ_SECTIONS

ODD_WORDS = [
    *("", "0", "-1", "1e-300", "1e300", "1e15", "nan", "inf", "0x10", "1,5", "1,000", "9" * 400, "x" * 1100),
    *('"', '""', '" "', '"a b', ";", "*", "[", "~1", "é", "%s%n", "\0", "\x1b", "\xa0", "\u2028", "\n"),
    *(
        "1:2:3:4",
        ":",
        "99999:99",
        "PM",
        "SEC",
        "DAYS",
        "POWER",
        "SPEED",
        "PATTERN",
        "PCV",
        "PSV",
        "PBV",
        "D-W",
    ),
    *("DISABLED", "ELSE", "OR", "FILLTIME", "CLOCKTIME", "MULTIPLY", "Pattern Start", "Report Timestep"),
    *(f"\n[{section}]\n" for section in READ_SECTIONS),
]


def damaged(text, chance):
    lines = [line.split() for line in text.splitlines()]
    vocabulary = chance.choice([ODD_WORDS, ODD_WORDS[:6], text.split()])
    for _ in range(chance.randint(1, 3)):
        line = chance.choice(lines)
        at = chance.randint(0, len(line))
        match chance.randrange(7):
            case 0:
                del line[at:]
            case 1:
                lines.insert(chance.randrange(len(lines)), line.copy())
            case 2:
                lines.remove(line)
            case 3:
                line.insert(at, chance.choice(vocabulary))
            case _:
                line[at : at + 1] = [chance.choice(vocabulary)]
    data = bytearray("\n".join(map(" ".join, lines)).encode(chance.choice(["utf-8"] * 4 + ["utf-16"])))
    if chance.random() < 0.1:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data[: chance.randrange(len(data))] if chance.random() < 0.05 else data)


def opens(data, time):
    try:
        network = load_network(data, time)
    except NetworkError as refusal:
        assert str(refusal).isprintable()
        assert 10 < len(str(refusal)) < 600
        assert not str(refusal).startswith("EPANET cannot open"), "the cause is not in our own words"
        return False
    json.dumps(summarise(network), allow_nan=False)
    assert all(math.isfinite(node.x + node.y) for node in network.nodes)
    return True


@pytest.mark.parametrize("seed", range(3))
def test_damaged_files(cases, seed):
    chance = random.Random(seed)
    text = (cases / "everything.inp").read_text()
    outcomes = [opens(damaged(text, chance), chance.choice([0, 9000])) for _ in range(150)]
    assert 20 < sum(outcomes) < 130


def test_every_row_cut_short(cases):
    lines = (cases / "everything.inp").read_text().splitlines()
    outcomes = {
        opens("\n".join([*lines[:at], " ".join(line.split()[:kept]), *lines[at + 1 :]]).encode(), 9000)
        for at, line in enumerate(lines[: lines.index("[TAGS]")])
        for kept in range(len(line.split()))
    }
    assert outcomes == {True, False}


def test_random_bytes():
    chance = random.Random(0)
    starts = [b"", b"\xff\xfe", b"[JUNCTIONS]\n", b"[PIPES]\n"]
    assert not any(opens(chance.choice(starts) + chance.randbytes(size), 0) for size in range(200))

"""A refusal names the line of the file as typed, and the cause. Added sections start on line 24."""

import io
import zipfile

import pytest

from scoring.inp import MAX_BYTES, NetworkError, count_elements, load_network, read_inp

RULE = "[RULES]\nRULE A\nIF SYSTEM TIME > 1\n"


@pytest.mark.parametrize(
    ("add", "line", "cause"),
    [
        ("[PIPES]\nP9 J1 J9 1 1 1", 25, "P9 ends at J9, but there is no such node"),
        ("[PIPES]\nP9 J1 j2 1 1 1", 25, "that node is spelt J2"),
        ("[PIPES]\nP1 J1 J2 1 1 1", 25, "P1 is already used on line 10"),
        ("[TANKS]\nJ1 1", 25, "J1 is already used on line 4"),
        ("[PIPES]\nRöhre J1 J1 1 1 1", 25, "Röhre starts and ends at the same node"),
        ("[PIPES]\n\n;note\nP9 J1 J2 100 0 1", 27, "of P9 must be above 0, not 0"),
        ("[PIPES]\nP9 J1 J2 long 1 1", 25, "has long where a number is needed"),
        ("[PIPES]\nP9 J1 J2 100m 1 1", 25, "“100m” is not a number"),
        ("[PIPES]\nP9 J1 J2 nan 1 1", 25, "“nan” is not a number"),
        ("[PIPES]\nP9 J1 J2 1e999 1 1", 25, "is not a number"),
        ("[PIPES]\nP9 J1 J2 1,200 1 1", 25, "decimals or thousands"),
        ("[PIPES]\nP9 J1 J2 1 1 1 0 Ajar", 25, "Ajar is not a value"),
        (f"[PIPES]\n{'P' * 300} J1 J2 1 1 1", 25, "1 to 255 visible characters"),
        ("[DEMANDS]\nJ1 1 Früh", 25, "the pattern Früh is not defined"),
        ("[DEMANDS]\nJ1", 25, "is incomplete"),
        ("[PUMPS]\nU1 J1 J2 HEAD C9", 25, "the curve C9 is not defined"),
        ("[PUMPS]\nU1 J1 J2", 25, "U1 has neither a head curve nor a power"),
        ("[PUMPS]\nÜ J1 J2 HEAD C\n[CURVES]\nC 1 1\nC 2 2", 25, "of pump Ü must fall"),
        ("[PUMPS]\nU1 J1 J2 HEAD C\n[CURVES]\nC 2 2\nC 1 1", 27, "of curve C must rise"),
        ("[TANKS]\nT1 0 1 0 5 10 0 C\n[CURVES]\nC 0", 27, "curve C needs two numbers"),
        ("[VALVES]\nV1 J1 J2 100 GPV", 25, "V1 needs a head loss curve"),
        ("[TANKS]\nT1 0 9 0 5 10", 25, "initial level of tank T1"),
        ("[VALVES]\nV1 R1 J1 100 PRV 10", 25, "V1 is joined directly to a tank"),
        (
            "[VALVES]\nV1 J1 J3 100 PRV 10\nV3 J1 J2 100 TCV 1\nV2 J2 J3 100 PRV 10",
            27,
            "V2 is joined directly to another valve",
        ),
        ("[CONTROLS]\nLINK P1 OPEN IF NODE J9 ABOVE 1", 25, "names a node"),
        (RULE + "THEN LINK P9 STATUS IS OPEN", 27, "names a link"),
        (RULE + "ELSE LINK P1 STATUS IS OPEN", 27, "out of place"),
        (RULE + "THEN LINK P1 STATUS IS OPEN\nPRIORITY", 28, "priority has no value"),
        ("[OPTIONS]\nUnits buckets", 25, "buckets is not a value"),
        ("[OPTIONS]\nColour blue", 25, "no option called Colour"),
        ("[TIMES]\nPattern Start -5", 25, "between 0 and 68 years"),
        ("[TIMES]\nDuration 1:2:3:4", 25, "is not a time"),
        ("[PIPEWORK]\nP9 J1 J2", 24, "no section called [PIPEWORK]"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_faulty_line(edited, add, line, cause):
    with pytest.raises(NetworkError) as refusal:
        load_network(edited(add=add))
    assert str(refusal.value).startswith(f"Line {line}: ")
    assert cause in str(refusal.value)


def zipped():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("town.inp", "[JUNCTIONS]\nJ1 0")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not an EPANET .inp file"),
        (b"id,x,y\n1,2,3", "not an EPANET .inp file"),
        (b"\x06\x09<EPANET2>\x03\x2c\x4e\x02\x03", "File > Export > Network"),
        (zipped(), "not a text file"),
        (b"[RESERVOIRS]\nR1 1", "no junctions"),
        (b"[JUNCTIONS]\nA 0\nB 0\n[PIPES]\nP A B 1 1 1", "no tank or reservoir"),
        (b"[JUNCTIONS]\nA 0\n[RESERVOIRS]\nR1 1", "cut short"),
    ],
    ids=range(7),
)
def test_faulty_file(data, cause):
    with pytest.raises(NetworkError, match=cause):
        read_inp(data)


@pytest.mark.parametrize(
    ("row", "times", "cause"),
    [
        (b" ", MAX_BYTES, "limit of 30 MB"),
        (b"\n", 1_000_001, "more than 1000000 lines"),
        (b"P J1 J2\n", 50_001, "The limit is 50000"),
        (b"[PIPES]\n", 10_001, "more than 10000 sections"),
        (b"[STATUS]\nP1 P2 Open\n", 101, "more than 100 ranges"),
    ],
)
def test_limits(row, times, cause):
    with pytest.raises(NetworkError, match=cause):
        read_inp(b"[PIPES]\nP J1 J2\n" + row * times)


def test_counting_needs_no_valid_rows(edited):
    counts = count_elements(edited(add="[PIPES]\n;comment\n\nnonsense"))
    assert (counts.junctions, counts.pipes, counts.nodes) == (3, 5, 4)


@pytest.mark.parametrize(
    ("time", "cause"), [(-1, "between 0 and 744 hours"), (86_400, "more than 50000 steps")]
)
def test_time_has_limits(edited, time, cause):
    with pytest.raises(NetworkError, match=cause):
        load_network(edited("Duration 0", "Hydraulic Timestep 1 SEC"), time)

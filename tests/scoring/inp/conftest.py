from pathlib import Path

import pytest

from scoring.inp import load_network

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def cases():
    return CASES


@pytest.fixture
def edited():
    """A case's bytes, with `old` replaced by `new` and with sections added at the end."""

    def edit(old="", new="", add="", case="base"):
        text = (CASES / f"{case}.inp").read_text("utf-8")
        assert old in text
        return text.replace(old, new).replace("[END]", f"{add}\n[END]").encode()

    return edit


@pytest.fixture
def heads():
    return lambda source, time=0: {node.id: node.head for node in load_network(source, time).nodes}


@pytest.fixture
def notes():
    return lambda source, time=0: " ".join(map(str, load_network(source, time).notes))


@pytest.fixture
def epanet_heads(tmp_path, monkeypatch):
    """Heads in metres from the untouched file, by EPANET 2.3 or by the 2.2 inside wntr."""
    monkeypatch.chdir(tmp_path)

    def by_2_3(time):
        from epanet_plus import EpanetAPI
        from epanet_plus import EpanetConstants as EN

        project = EpanetAPI(use_project=True, ignore_error_codes=[2, 3, 4, 5, 6])
        project.createproject()
        project.open("raw.inp", "raw.rpt", "")
        project.openH()
        project.initH(0)
        while project.runH() < time:
            assert project.nextH()
        values = project.getnodevalues(EN.EN_HEAD)
        found = {project.getnodeid(index): head for index, head in enumerate(values, 1)}
        units = project.getflowunits()
        project.closeH()
        project.deleteproject()
        return found, units

    def by_2_2(time):
        from wntr.epanet.toolkit import ENepanet
        from wntr.epanet.util import EN

        assert time == 0
        project = ENepanet(version=2.2)
        project.ENopen("raw.inp", "raw.rpt", "")
        project.ENsolveH()
        indices = range(1, project.ENgetcount(EN.NODECOUNT) + 1)
        found = {project.ENgetnodeid(i): project.ENgetnodevalue(i, EN.HEAD) for i in indices}
        units = project.ENgetflowunits()
        project.ENclose()
        return found, units

    def solve(data, time=0, version=2.3):
        Path("raw.inp").write_bytes(data)
        found, units = (by_2_3 if version == 2.3 else by_2_2)(time)
        metres = 0.3048 if units < 5 else 1
        return pytest.approx({name: head * metres for name, head in found.items()}, abs=1e-3)

    return solve

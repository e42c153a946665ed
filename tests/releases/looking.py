"""What a release's files show from outside. It is noted when they are made, and compared ever after."""

import csv
import io
import sqlite3
import zipfile
from contextlib import ExitStack, closing

from scoring.catalog import load_level
from tests.support.visitors import Visitor


def unpack(release, data_dir):
    with zipfile.ZipFile(release / "data.zip") as archive:
        archive.extractall(data_dir)
    with closing(sqlite3.connect(data_dir / "game.sqlite3", isolation_level=None)) as database:
        database.execute("UPDATE django_session SET expire_date = '2999-01-01 00:00:00'")  # they last a year
    return data_dir


def look_around(server, keys):
    with ExitStack() as stack:

        def visitor(role=None):
            found = stack.enter_context(Visitor(server.url))
            if role:
                found.http.cookies["sessionid"] = keys["sessions"][role]
            return found

        teacher, carded, kiosk = visitor(), visitor(), visitor()
        teacher.post("/login/", username=keys["username"], password=keys["password"])
        carded.post("/card/", code=keys["card"])
        kiosk.get(f"/kiosk/open/{keys['kiosk']}/")
        projector = visitor().socket(f"/ws/projector/{keys['projector']}/").receive("projector")
        gradebook = teacher.get(f"/reports/classes/{keys['class']}/gradebook.csv").raise_for_status()
        hunt = visitor("player").get(f"/hunts/{keys['hunt']}/").raise_for_status().json()
        seen = {
            "standings": [_only(line, "rank", "name", "score") for line in projector["totals"]],
            "hall": [
                _only(row, "rank", "name", "score", "stars") for row in teacher.hall(keys["level"])["top"]
            ],
            "gradebook": list(csv.DictReader(io.StringIO(gradebook.content.decode("utf-8-sig"), newline=""))),
            "hunt": _only(hunt, "clues", "dug", "answer", "result"),
            "kiosk": kiosk.get("/kiosk/map.json").status_code,
            # The score in a state is worked out anew from the stored bundle.
            "runs": {
                role: _only(
                    visitor(role).socket(f"/ws/runs/{run}/").receive(), "sensors", "score", "outcomes", "best"
                )
                for role, run in keys["runs"].items()
            },
        }
        seen["card"] = carded.setup(f"/play/{keys['level']}/")["nickname"]
        seen["new_move"] = _only(carded.play(keys["level"]).move(add=keys["sites"]), "score", "best")
        return seen


def score_files(release, keys):
    placements = {"town.ssplevel": keys["sites"], "town.toml": ["J0_2", "J2_1"]}
    return {
        name: round(float(load_level(release / name, search=False).score(sites).value), 6)
        for name, sites in placements.items()
    }


def _only(values, *keys):
    return {key: values[key] for key in keys}

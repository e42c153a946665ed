"""The definitions of messages and replies, and the manual's tables. Every other test checks what it is sent."""

import json
import re

import pytest
from django.http import JsonResponse
from django.urls import resolve

from game.contests.commands import COMMANDS
from game.contests.protocol import Phase
from game.play import views
from game.play.protocol import HallMessage
from game.play.sockets import HallSocket, RunSocket
from scripts import protocol
from tests.support.game import client_for, solved_run
from tests.support.protocol import BREACH, check, check_message, check_replies
from tests.support.servers import ROOT

ROW = {"rank": 1, "name": "Bot", "bot": True, "stars": 0}
HALL = {"type": "hall", "top": [ROW], "own": None, "players": 1}


def first_column(heading):
    table = protocol.MANUAL.read_text(encoding="utf-8").partition(f"| `{heading}` | ")[2].partition("\n\n")[0]
    return {name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])}


def test_the_generated_files_are_up_to_date():
    assert protocol.TYPES.read_text(encoding="utf-8") == protocol.types_file(), "run scripts/protocol.py"
    assert protocol.MANUAL.read_text(encoding="utf-8") == protocol.manual(), "run scripts/protocol.py"


def test_the_manual_lists_the_commands_the_phases_and_only_real_error_codes():
    assert first_column("command") == set(COMMANDS)
    assert first_column("phase") == set(Phase.__args__)
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "game").rglob("*.py"))
    raised = set(re.findall(r'Refusal(?:\.from_scoring)?\(\s*"(\w+)"', source))
    assert {"closed", "too_fast"} < first_column("code") < raised


@pytest.mark.parametrize(
    "change",
    [{"players": "1"}, {"players": None}, {"surprise": 1}, {"top": [ROW | {"rank": 1.5}]}, {"own": {}}],
)
def test_a_message_that_differs_from_its_definition_is_caught(change):
    check(HallMessage, json.dumps(HALL))
    with pytest.raises(AssertionError, match=BREACH):
        check_message(HallSocket, json.dumps(HALL | change))


def test_a_socket_may_send_only_the_messages_that_it_declares():
    with pytest.raises(AssertionError, match="nothing is defined"):
        check_message(RunSocket, json.dumps(HALL))


def test_a_wrong_reply_fails_whichever_test_asked_for_it(player, monkeypatch):
    run = solved_run(player)
    monkeypatch.setattr(views.queries, "history", lambda run: [{"number": 1}])
    with pytest.raises(AssertionError, match=BREACH):
        client_for(player).get(f"/runs/{run.pk}/moves/")


def test_json_from_a_view_that_declares_no_type_is_caught(rf):
    request = rf.get("/")
    request.resolver_match = resolve("/")
    with pytest.raises(AssertionError, match="nothing is defined"):
        check_replies(lambda request: JsonResponse({}))(request)

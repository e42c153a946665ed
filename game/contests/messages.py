"""What players, the projector and hosts are told. Only `console` may read the room's live board in a freeze."""

import heapq
from datetime import datetime, timedelta
from typing import Any

from django.utils import translation

from game.common.sockets import Message
from game.contests.models import Round, Seat
from game.contests.presence import CONNECTED_FOR
from game.contests.room import Board, Room, SeatRow
from game.levels.texts import TUTORIAL
from scoring.methods.registry import METHODS

NEIGHBOURS = 2  # on each side
PODIUM = 3
PROJECTED_LINES = 10
PROJECTED_NAMES = 60
TICKER_LENGTH = 4
# The projector's shows take this long, and phones keep the result to themselves meanwhile.
REVEAL_STEP = timedelta(seconds=1.4)
PODIUM_SHOW = timedelta(seconds=6)
IDLE_AFTER = timedelta(minutes=2)
STUCK_AFTER_MOVES = 15


def contest(room: Room, language: str) -> Message:
    """The part that is the same for everybody."""
    if language not in room.headers:
        with translation.override(language):
            room.headers[language] = _header(room)
    return room.headers[language]


def you(room: Room, seat: SeatRow) -> Message:
    run = room.runs.get(seat.entrant_id)
    team = None
    if room.contest.has_teams:
        name, _is_bot = room.entrants.get(seat.entrant_id, ("", False))
        team = {"name": name, "members": room.members[seat.entrant_id]}
    return {"entrant": seat.entrant_id, "name": seat.name, "team": team, "run": run and run.id}


def standing(room: Room, entrant_id: int) -> Message:
    """A few lines, however large the room."""
    own = room.live.line(entrant_id)
    return {
        "type": "standing",
        "round": room.round and room.round.number,
        "players": room.players,
        "score": own and own["score"],
        "board": _around(room.public, entrant_id),
        "totals": _around(room.totals, entrant_id),
        "ghosts": [{"method": ghost["method"], "score": ghost["score"]} for ghost in room.ghosts],
    }


def projector(room: Room) -> Message:
    newest = list(room.members)[-PROJECTED_NAMES:] if room.phase == "lobby" else []
    recent = heapq.nlargest(TICKER_LENGTH, room.public.reached_at, key=room.public.reached_at.__getitem__)
    lines = room.public.lines[:PROJECTED_LINES]
    if room.round and room.round.revealed_at and room.round.frozen_board:
        was = {row[0]: place for place, row in enumerate(room.round.frozen_board, start=1)}
        lines = [line | {"was": was.get(line["id"])} for line in lines]
    return {
        "type": "projector",
        "players": room.players,
        "entrants": len(room.members),
        "arrivals": [
            {"id": entrant, "name": room.entrants.get(entrant, ("",))[0], "members": room.members[entrant]}
            for entrant in newest
        ],
        "board": lines,
        "totals": room.totals.lines[:PROJECTED_LINES],
        "courses": [{"id": entrant, "course": course} for entrant, course in room.courses.items()],
        "ghosts": room.ghosts,
        "ticker": [room.public.line(entrant) for entrant in recent],
        "dug": len(room.have_dug),
    }


def console(room: Room) -> Message:
    return {"type": "console", "seats": [_seat(room, seat) for seat in room.seats.values()]}


def _around(board: Board, entrant_id: int) -> dict[str, Any]:
    """The podium, then the entrant's neighbours."""
    index = board.index.get(entrant_id)
    middle = len(board.lines) if index is None else index
    near = board.lines[max(PODIUM, middle - NEIGHBOURS) : middle + NEIGHBOURS + 1]
    rank = None if index is None else index + 1
    return {"rank": rank, "of": len(board.lines), "lines": board.lines[:PODIUM] + near}


def _header(room: Room) -> Message:
    row, round_ = room.contest, room.round
    rivals = round_.rivals if round_ else ()
    return {
        "type": "contest",
        "phase": room.phase,
        "title": row.title,
        "team_size": row.team_size,
        "locked": row.is_locked,
        "announcement": {"text": row.announcement, "at": _ms(row.announced_at)} if row.announcement else None,
        "rounds": [_plan(each) for each in room.rounds],
        "round": round_ and _plan(round_) | _clock(room, round_),
        "rivals": {name: translation.gettext(METHODS[name].title) for name in rivals if name in METHODS},
        "scene": row.scene,
        "scene_round": row.scene_round,
        "show": _show(room),
    }


def _plan(round_: Round) -> dict[str, Any]:
    level = round_.revision.level
    return {
        "id": round_.pk,
        "number": round_.number,
        "title": round_.title,
        "hunt": round_.is_hunt,
        "warm_up": round_.is_warm_up,
        "tutorial": level.is_shipped and level.slug == TUTORIAL,
        "seconds": round_.seconds,
        "sensors": round_.revision.max_sensors,
        "evaluations": round_.evaluations,
        "frozen_seconds": round_.frozen_seconds,
        "blocked_share": round_.blocked_share,
        "hint_prices": round_.hint_prices,
        "rivals": len(round_.rivals),
        "started": round_.starts_at is not None,
    }


def _clock(room: Room, round_: Round) -> dict[str, Any]:
    schedule, revision = round_.schedule, round_.revision
    return {
        "starts_at": _ms(schedule.starts_at),
        "ends_at": _ms(schedule.ends_at),
        "paused_at": _ms(schedule.paused_at),
        "length": schedule.seconds,
        "frozen": room.is_frozen,
        "frozen_from": schedule.freezes_at and schedule.elapsed(schedule.freezes_at),
        "goal": revision.goal,
        "optimiser": revision.optimiser,
        "best_known": round_.best_known,
    }


def _show(room: Room) -> dict[str, Any] | None:
    """When the projector's reveal or podium runs."""
    if start := room.contest.finished_at:
        return {"from": _ms(start), "until": _ms(start + PODIUM_SHOW * bool(room.totals.lines))}
    if room.round and room.round.frozen_seconds and (start := room.round.revealed_at):
        steps = min(len(room.public.lines), PROJECTED_LINES)
        return {"from": _ms(start), "until": _ms(start + REVEAL_STEP * steps)}
    return None


def _seat(room: Room, seat: SeatRow) -> dict[str, Any]:
    board = room.totals if room.phase == "finished" else room.live
    line, run = board.line(seat.entrant_id), room.runs.get(seat.entrant_id)
    return {
        "id": seat.id,
        "entrant": seat.entrant_id,
        "name": seat.name,
        "team": room.entrants.get(seat.entrant_id, ("",))[0] if room.contest.has_teams else None,
        "status": seat.status,
        "connected": seat.seen_at is not None and room.now - seat.seen_at < CONNECTED_FOR,
        "rank": line and line["rank"],
        "score": line and line["score"],
        "moves": run and run.version,
        "activity": _activity(room, seat) if seat.status == Seat.Status.IN else None,
    }


def _activity(room: Room, seat: SeatRow) -> str | None:
    """Whom a host may want to walk over to."""
    round_, run = room.round, room.runs.get(seat.entrant_id)
    if round_ is None or run is None or room.phase not in ("running", "paused"):
        return None
    if round_.is_hunt:
        return "dug" if run.id in room.have_dug else None
    if round_.revision.stars(run.best_score):
        return "goal"
    schedule = round_.schedule
    quiet = schedule.elapsed(schedule.reading(room.now)) - schedule.elapsed(
        run.moved_at or schedule.starts_at
    )
    if quiet >= min(IDLE_AFTER.total_seconds(), round_.seconds / 3):
        return "idle"
    return "stuck" if run.moves_since_best >= STUCK_AFTER_MOVES else None


def _ms(time: datetime | None) -> int | None:
    return round(time.timestamp() * 1000) if time else None

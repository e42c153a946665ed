"""One snapshot of a contest, from which every socket's messages follow. Its queries do not grow with the room."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q
from django.utils import timezone

from game.contests import ghosts, settling
from game.contests.models import Contest, Entry, Round, Seat
from game.hunt.models import Hunt
from game.play.models import Move
from leaderboard.freeze import after_penalty
from leaderboard.ranking import Result, rank

CHARTED = 5

Line = dict[str, Any]


class SeatRow(NamedTuple):
    id: int
    player_id: int
    entrant_id: int
    name: str
    status: str
    seen_at: datetime | None


class RunRow(NamedTuple):
    id: int
    version: int
    moved_at: datetime | None
    moves_since_best: int
    penalty: float
    best_score: float | None
    best_count: int
    best_at: datetime
    best_is_aided: bool


@dataclass
class Board:
    lines: list[Line] = field(default_factory=list)  # best first
    reached_at: dict[int, datetime] = field(default_factory=dict)

    @cached_property
    def index(self) -> dict[int, int]:
        return {line["id"]: index for index, line in enumerate(self.lines)}

    def line(self, entrant_id: int) -> Line | None:
        return self.lines[self.index[entrant_id]] if entrant_id in self.index else None


@dataclass
class Room:
    contest: Contest
    rounds: list[Round]
    now: datetime
    hosts: set[int]
    seats: dict[int, SeatRow]  # by player, in the order of joining
    entrants: dict[int, tuple[str, bool]]  # the name, and whether it is a bot
    runs: dict[int, RunRow] = field(default_factory=dict)  # by entrant; in a hunt, those of the round before
    live: Board = field(default_factory=Board)  # for hosts only
    public: Board = field(default_factory=Board)  # stands still during a freeze
    totals: Board = field(default_factory=Board)
    courses: dict[int, list[tuple[float, float]]] = field(default_factory=dict)  # of the public board's top
    ghosts: list[dict[str, Any]] = field(default_factory=list)
    have_dug: set[int] = field(default_factory=set)  # runs
    headers: dict[str, dict[str, Any]] = field(default_factory=dict)  # by language, made when first needed

    @cached_property
    def round(self) -> Round | None:
        return next((round_ for round_ in reversed(self.rounds) if round_.starts_at), None)

    @cached_property
    def members(self) -> dict[int, list[str]]:
        """The names in each entrant that is still in the contest."""
        members = defaultdict(list)
        for seat in self.seats.values():
            if seat.status == Seat.Status.IN:
                members[seat.entrant_id].append(seat.name)
        return dict(members)

    @cached_property
    def players(self) -> int:
        return sum(map(len, self.members.values()))

    @cached_property
    def phase(self) -> str:
        """lobby, countdown, running, paused, over (being counted), sealed (until the reveal), results, finished"""
        if self.contest.finished_at:
            return "finished"
        if self.round is None:
            return "lobby"
        if self.round.settled_at:
            return "results" if self.round.revealed_at else "sealed"
        return self.round.schedule.phase(self.now)

    @property
    def is_frozen(self) -> bool:
        return bool(self.round and self.round.frozen_board is not None and not self.round.revealed_at)

    @property
    def changes_at(self) -> datetime | None:
        if self.round is None or self.round.settled_at:
            return None
        schedule = self.round.schedule
        return schedule.ends_at + settling.GRACE if self.phase == "over" else schedule.next_change(self.now)


def load_room(contest_id: int) -> Room | None:
    """None once the contest is deleted."""
    while room := _read(contest_id):
        # Asked after reading, or a score from just after the freeze could slip onto the public board.
        if not (room.round and settling.is_due(room.round, timezone.now())):
            return room
        settling.catch_up(contest_id)
    return None


def _read(contest_id: int) -> Room | None:
    contest = Contest.objects.filter(pk=contest_id).first()
    if contest is None:
        return None
    hosts = contest.hosts.filter(Q(is_teacher=True) | Q(is_superuser=True), is_active=True)
    seats = contest.seats.order_by("pk").values_list(*SeatRow._fields)
    room = Room(
        contest,
        list(contest.rounds.select_related("revision__level").defer("revision__variant")),
        timezone.now(),
        set(hosts.values_list("pk", flat=True)),
        {row[1]: SeatRow(*row) for row in seats},
        {pk: (name, bot) for pk, name, bot in contest.entrants.values_list("pk", "name", "is_bot")},
    )
    if room.round:
        _read_round(room, room.round)
    if room.round and room.round.revealed_at:
        room.totals = _totals(room)
    return room


def _read_round(room: Room, round_: Round) -> None:
    played = next(each for each in reversed(room.rounds) if each.starts_at and not each.is_hunt)
    entries = Entry.objects.filter(round=played).exclude(run=None)
    columns = (f"run__{name}" for name in RunRow._fields)
    room.runs = {row[0]: RunRow(*row[1:]) for row in entries.values_list("entrant_id", *columns)}
    if round_.settled_at:
        stored = round_.entries.exclude(rank=None).order_by("rank")
        rows = stored.values_list("entrant_id", "score", "used", "reached_at")
        room.live = _board(room, round_, (Result(*row) for row in rows))  # type: ignore[arg-type]
    elif not round_.is_hunt:
        room.live = _board(room, round_, rank(_live_results(room)))
    room.public = room.live
    if room.is_frozen:
        frozen = (
            Result(entrant, score, used, datetime.fromisoformat(at))
            for entrant, score, used, at in round_.frozen_board or ()
            if entrant in room.members
        )
        room.public = _board(room, round_, frozen)
    if round_.is_hunt:
        dug = Hunt.objects.filter(leak_id=round_.leak_id or 0).exclude(dug_at=None)
        room.have_dug = set(dug.values_list("run_id", flat=True))
    else:
        _read_courses(room, round_)


def _live_results(room: Room) -> Iterable[Result[int]]:
    for entrant, run in room.runs.items():
        if run.best_score is not None and entrant in room.members:
            best = Result(entrant, run.best_score, run.best_count, run.best_at, run.best_is_aided)
            yield after_penalty(best, run.penalty)


def _board(room: Room, round_: Round, ranked: Iterable[Result[int]]) -> Board:
    board = Board()
    for place, result in enumerate(ranked, start=1):
        line = _line(room, result.entrant, place, result.score)
        if not round_.is_hunt:
            line |= {"sensors": result.used, "stars": round_.revision.stars(result.score)}
        board.lines.append(line)
        board.reached_at[result.entrant] = result.at
    return board


def _line(room: Room, entrant: int, place: int, score: float) -> Line:
    name, is_bot = room.entrants.get(entrant, ("", False))
    line = {"id": entrant, "rank": place, "name": name, "score": round(score, 3)}
    return line | {"bot": True} if is_bot else line


def _read_courses(room: Room, round_: Round) -> None:
    schedule = round_.schedule
    until = round_.freezes_at if room.is_frozen and round_.freezes_at else schedule.reading(room.now)
    leaders = [line["id"] for line in room.public.lines[:CHARTED]]
    entrants = {room.runs[entrant].id: entrant for entrant in leaders if entrant in room.runs}
    room.courses = {entrant: [] for entrant in leaders}
    bests = Move.objects.filter(run_id__in=[0, *entrants], is_best=True, at__lte=until).order_by("number")
    for run_id, at, score in bests.values_list("run_id", "at", "score"):
        room.courses[entrants[run_id]].append((round(schedule.elapsed(at), 1), round(score or 0, 2)))
    # A round that was cut short still shows where each rival gets to.
    room.ghosts = ghosts.ghosts(round_, round_.seconds if round_.revealed_at else schedule.elapsed(until))


def _totals(room: Room) -> Board:
    if room.contest.finished_at:
        final = room.contest.entrants.exclude(rank=None).order_by("rank").values_list("pk", "points")
        points = [(entrant, total or 0.0) for entrant, total in final]
    else:
        added = settling.totals(room.contest.pk, settling.counted_rounds(room.rounds))
        points = [(total.entrant, total.points) for total in added]
    return Board([_line(room, entrant, place, total) for place, (entrant, total) in enumerate(points, 1)])

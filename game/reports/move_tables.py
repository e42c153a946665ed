"""Every move of a contest, an assignment or a class: with names, or with pseudonyms for research."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from typing import Any

from django.db.models import QuerySet
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from game.classes.models import Membership
from game.contests.models import Contest, Round
from game.levels.models import Revision
from game.play.models import Move, Run
from game.players.models import Player
from game.reports.opinions import stated_knowledge
from game.spreadsheets.tables import Table, Value

BATCH = 2_000
PSEUDONYM_LENGTH = 12
MOVE_FIELDS = ("player_id", "at", "number", "sensor_count", "score", "counts", "is_best", "sensors")
# Not translated, so that one script reads everybody's files.
RESEARCH_HEADER = (
    *("round", "level", "revision", "rule", "best_known", "team", "player", "bot", "prior_knowledge"),
    *("run", "seconds", "move", "sensor_count", "score", "within_limits", "new_best", "sensors"),
)


@dataclass(frozen=True)
class Played:
    """A run, without its placements."""

    run_id: int
    moves: int
    began: datetime
    revision: Revision
    round: Round | None
    team_id: int | None
    team: str


@dataclass(frozen=True)
class Source:
    teacher: Player
    runs: QuerySet[Run]
    students: Mapping[int, Membership] = field(default_factory=dict)
    zone: tzinfo = UTC
    contest: Contest | None = None

    def played(self) -> list[Played]:
        rounds = self.contest.rounds.in_bulk() if self.contest else {}
        has_teams = bool(self.contest and self.contest.has_teams)
        revisions = (
            Revision.objects.filter(pk__in=self.runs.values("revision")).select_related("level").in_bulk()
        )
        rows = self.runs.order_by("entry__round__number" if self.contest else "revision", "pk").values_list(
            *("pk", "version", "created_at", "revision_id"),
            *("entry__round_id", "entry__entrant_id", "entry__entrant__name"),
        )
        return [
            Played(
                pk,
                moves,
                began,
                revisions[revision],
                rounds.get(round_),
                *(team if has_teams else (None, "")),
            )
            for pk, moves, began, revision, round_, *team in rows
        ]

    def players(self) -> dict[int, tuple[str, bool]]:
        """Each one's name on the board, and whether it is a bot."""
        if self.contest:
            rows = self.contest.seats.values_list("player_id", "name", "player__is_bot")
            return {player_id: (name, is_bot) for player_id, name, is_bot in rows}
        return {key: (each.player.nickname, each.player.is_bot) for key, each in self.students.items()}


def pseudonym(teacher: Player, kind: str, number: int | None) -> str:
    """The same in all of one teacher's exports, and unrelated to another teacher's. It needs the secret key."""
    if number is None:
        return ""
    digest = salted_hmac("reports.pseudonym", f"{teacher.pk} {kind} {number}", algorithm="sha256").hexdigest()
    return f"{kind}-{digest[:PSEUDONYM_LENGTH]}"


def named_moves(source: Source) -> Table:
    header = [
        *(
            _("Round"),
            _("Level"),
            _("Revision"),
            _("Team"),
            _("Nickname"),
            _("Name"),
            _("Student ID"),
            _("Bot"),
        ),
        *(_("Run"), _("Time (%(zone)s)") % {"zone": source.zone}, _("Seconds"), _("Move"), _("Sensors")),
        *(_("Score"), _("Within the limits"), _("New best"), _("Sites")),
    ]
    people: dict[int | None, tuple[Value, ...]] = {}
    for player_id, (name, is_bot) in source.players().items():
        student = source.students.get(player_id)
        known = (student.real_name, student.student_id) if student else (None, None)
        people[player_id] = (name, *known, is_bot)
    nobody = (_("Deleted player"), None, None, None)

    def rows() -> Iterator[Sequence[Value]]:
        for run in source.played():
            where = (
                run.round.number if run.round else None,
                run.revision.level.name,
                run.revision.number,
                run.team,
            )
            for player_id, at, seconds, rest in _moves(run):
                yield (
                    *where,
                    *people.get(player_id, nobody),
                    run.run_id,
                    at.astimezone(source.zone),
                    seconds,
                    *rest,
                )

    return Table(_("Moves"), header, rows())


def research_moves(source: Source) -> Table:
    """No name, no ID and no time of day; and the order follows the pseudonyms, not who joined first."""
    teacher = source.teacher
    knowledge = stated_knowledge(source.contest) if source.contest else {}
    people: dict[int | None, tuple[Value, ...]] = {
        player_id: (pseudonym(teacher, "player", player_id), is_bot, knowledge.get(player_id))
        for player_id, (_name, is_bot) in source.players().items()
    }

    def order(run: Played) -> tuple[int, str]:
        return run.round.number if run.round else run.revision.pk, pseudonym(teacher, "run", run.run_id)

    def rows() -> Iterator[Sequence[Value]]:
        for run in sorted(source.played(), key=order):
            revision, name = run.revision, pseudonym(teacher, "run", run.run_id)
            where = (
                *(
                    run.round.number if run.round else None,
                    revision.level.slug,
                    revision.number,
                    revision.rule,
                ),
                *(revision.best_known, pseudonym(teacher, "team", run.team_id)),
            )
            for player_id, _at, seconds, rest in _moves(run):
                yield (*where, *people.get(player_id, (None, None, None)), name, seconds, *rest)

    return Table("research", RESEARCH_HEADER, rows())


def _moves(run: Played) -> Iterator[tuple[int | None, datetime, float, tuple[Any, ...]]]:
    """Short queries by key. A cursor would hold a transaction open for as long as the download takes."""
    schedule = run.round.schedule if run.round else None
    for before in range(0, run.moves, BATCH):
        moves = Move.objects.filter(
            run_id=run.run_id, number__gt=before, number__lte=min(before + BATCH, run.moves)
        )
        for player_id, at, *values, sensors in moves.order_by("number").values_list(*MOVE_FIELDS):
            seconds = schedule.elapsed(at) if schedule else (at - run.began).total_seconds()
            yield player_id, at, round(seconds, 3), (*values, " ".join(sensors))

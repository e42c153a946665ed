"""A round without maps or runs: everybody guesses how many pipes a level has."""

from dataclasses import dataclass

from django import forms
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from game.common.errors import Refusal
from game.common.http import Json, json_object
from game.common.protocol import Done
from game.contests.commands import value
from game.contests.formats import Plan, RoundForm, RoundFormat
from game.contests.locking import changing, current_round
from game.contests.views.guards import acting_seat
from game.levels.access import current_revision, playable_level


@dataclass(frozen=True)
class GuessPlan(Plan):
    format = "toy_guess"

    seconds: int
    points_a_pipe: int
    is_warm_up: bool = False

    def fields(self, before):
        revision = current_revision(playable_level(None, "poulakis"))
        return {"revision": revision, "options": {"points_a_pipe": self.points_a_pipe}}


class GuessForm(RoundForm):
    points_a_pipe = forms.IntegerField(label="Points lost for each pipe", min_value=1, initial=1)

    def plan(self):
        return GuessPlan(self.seconds, self.cleaned_data["points_a_pipe"], self.cleaned_data["is_warm_up"])


@require_POST
def guess(request, contest_id) -> Json[Done]:
    seat, now = acting_seat(request, contest_id), timezone.now()
    details = {"guess": value(json_object(request.body), "guess", int)}
    with changing(contest_id) as contest:
        round_ = current_round(contest)
        if round_ is None or round_.format != Guess.name or round_.schedule.phase(now) != "running":
            raise Refusal("closed", "Nobody is guessing now.", status=409)
        round_.entries.update_or_create(
            entrant=seat.entrant, defaults={"details": details, "reached_at": now}
        )
    return Json({"done": True})


class Guess(RoundFormat):
    name = "toy_guess"
    form = GuessForm
    add_label = "Add a guessing round"
    title = "How many pipes?"

    @classmethod
    def routes(cls):
        return [path("contests/<int:contest_id>/play/guess/", guess)]

    def store_results(self):
        entries = list(self.round.entries.all())
        for entry in entries:
            missed_by = abs(entry.details["guess"] - self.round.revision.targets)
            entry.score = max(0, 100 - missed_by * self.round.options["points_a_pipe"])
        for rank, entry in enumerate(sorted(entries, key=lambda entry: (-entry.score, entry.reached_at)), 1):
            entry.rank = rank
            entry.save()

    def add_to_plan(self, plan):
        plan["details"] = self.round.options

    def read_progress(self, room):
        room.progress["guessed"] = set(self.round.entries.values_list("entrant_id", flat=True))

    def add_to_projector(self, message, room):
        message["details"] = {"guesses": len(room.progress["guessed"])}

    def activity(self, room, entrant_id):
        return "guessed" if entrant_id in room.progress["guessed"] else None

"""A bundle becomes a revision that its owner can try out."""

import dataclasses

from django.db import transaction
from django.db.models import Max

from game.levels.models import Revision
from game.studio.deleting import discard_revisions
from game.studio.models import Draft, Edition
from scoring.level import Level as Puzzle
from scoring.sandbox import level_warnings, proposed_goal


@transaction.atomic
def add_edition(draft: Draft, revision: Revision, puzzle: Puzzle, size: int) -> None:
    """It replaces the build before it, unless that was published and so may have results."""
    report = {
        "curve": puzzle.curve,
        "random": puzzle.random_score,
        "proposed": proposed_goal(puzzle.random_score, puzzle.best.score),
        "warnings": [dataclasses.asdict(warning) for warning in level_warnings(puzzle)],
        "notes": [dataclasses.asdict(note) for note in puzzle.notes],
    }
    values = {"settings": puzzle.settings, "file_digest": draft.file_digest, "size": size, "report": report}
    draft.latest, _created = Edition.objects.update_or_create(draft=draft, revision=revision, defaults=values)
    draft.save(update_fields=["latest"])
    list(draft.editions.select_for_update().values_list("pk"))  # waits for one that is being published
    others = draft.level.revisions.filter(is_variant=False).exclude(pk=revision.pk)
    discard_revisions(others.exclude(edition__was_published=True))
    if not draft.latest.was_published:  # tries that nobody else saw leave no gaps in the numbers
        number = others.aggregate(last=Max("number", default=0))["last"] + 1
        Revision.objects.filter(pk=revision.pk).update(number=number)

"""A bundle becomes a revision that its owner can try out."""

import dataclasses

from django.db import transaction
from django.db.models import Max

import scoring
from game.levels.models import Revision
from game.studio.deleting import discard_revisions
from game.studio.models import Draft, Edition
from scoring.sandbox import level_warnings, proposed_goal


@transaction.atomic
def add_edition(draft: Draft, revision: Revision, built_level: scoring.Level, size: int) -> None:
    """It replaces the build before it, unless that was published and so may have results."""
    report = {
        "curve": built_level.curve,
        "random": built_level.random_score,
        "proposed": proposed_goal(built_level.random_score, built_level.best.score),
        "warnings": [dataclasses.asdict(warning) for warning in level_warnings(built_level)],
        "notes": [dataclasses.asdict(note) for note in built_level.notes],
    }
    values = {
        "settings": built_level.settings,
        "file_digest": draft.file_digest,
        "size": size,
        "report": report,
    }
    draft.latest, _created = Edition.objects.update_or_create(draft=draft, revision=revision, defaults=values)
    draft.save(update_fields=["latest"])
    list(draft.editions.select_for_update().values_list("pk"))  # waits for one that is being published
    others = draft.level.revisions.filter(is_variant=False).exclude(pk=revision.pk)
    discard_revisions(others.exclude(edition__was_published=True))
    if not draft.latest.was_published:  # tries that nobody else saw leave no gaps in the numbers
        number = others.aggregate(last=Max("number", default=0))["last"] + 1
        Revision.objects.filter(pk=revision.pk).update(number=number)

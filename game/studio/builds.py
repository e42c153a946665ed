"""Starting and stopping builds, and noticing those whose worker has gone."""

import dataclasses
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django_tasks_db.models import DBTaskResult

from game.levels.bundles import forget_bundle
from game.studio import limits
from game.studio.editing import is_built_from, settings_to_build
from game.studio.models import Build, Draft
from game.studio.tasks import STOPPED, build_level

SILENCE = timedelta(seconds=30)  # a running build reports every second
NO_WORKER_AFTER = timedelta(seconds=15)


def start_build(draft: Draft) -> None:
    """Does nothing where a build is under way, or the latest one is what these settings would give."""
    settings = settings_to_build(draft)
    fail_abandoned_builds()
    with transaction.atomic():
        Draft.objects.select_for_update().filter(pk=draft.pk).first()  # a double click starts one build
        if _active(draft).exists():
            return
        Build.objects.filter(draft=draft).delete()
        if draft.latest and is_built_from(draft.latest, draft, settings):
            return
        limits.require_room_for_a_build(draft.level.owner_id)
        build = Build.objects.create(draft=draft, settings=settings, beat_at=Now())
        Build.objects.filter(pk=build.pk).update(task_id=build_level.enqueue(build.pk).id)


def cancel_build(draft: Draft) -> None:
    """Its worker finds out with its next report."""
    _active(draft).update(state=Build.State.CANCELLED)


def fail_abandoned_builds() -> None:
    """The queue leaves a killed worker's task "running" for ever, so silence is what tells."""
    for build in Build.objects.filter(state__in=Build.ACTIVE, beat_at__lt=Now() - SILENCE).defer("settings"):
        task = DBTaskResult.objects.filter(pk=build.task_id)
        in_line = Q(started_at=None) | Q(started_at__gt=Now() - SILENCE)
        if build.state == Build.State.WAITING and task.filter(in_line).exists():
            continue
        silent = Build.objects.filter(pk=build.pk, state=build.state, beat_at=build.beat_at)
        if silent.update(state=Build.State.FAILED, problem=dataclasses.asdict(STOPPED)):
            task.delete()
            forget_bundle(build.digest)


def forget_old_tasks() -> None:
    """A build's row says how it ended, so the queue's own record is of no further use."""
    wanted = list(Build.objects.filter(state__in=Build.ACTIVE).values_list("task_id", flat=True))
    ours = DBTaskResult.objects.filter(task_path=build_level.module_path)
    ours.filter(enqueued_at__lt=Now() - timedelta(days=1)).exclude(pk__in=wanted).delete()


def builds_ahead(build: Build) -> int:
    return Build.objects.filter(state__in=Build.ACTIVE, pk__lt=build.pk).count()


def lacks_a_worker(build: Build) -> bool:
    waited = Build.objects.filter(pk=build.pk, state=Build.State.WAITING, beat_at__lt=Now() - NO_WORKER_AFTER)
    busy = Build.objects.filter(beat_at__gt=Now() - NO_WORKER_AFTER, progress__gt=0)
    return (
        waited.exists() and not busy.exists() and not Build.objects.filter(state=Build.State.RUNNING).exists()
    )


def _active(draft: Draft) -> QuerySet[Build]:
    return Build.objects.filter(draft=draft, state__in=Build.ACTIVE)

"""One build, as a worker runs it. All that it reads and writes is in the database."""

import dataclasses
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error, connection, transaction
from django.db.models import QuerySet
from django.db.models.functions import Now
from django_tasks import task

from game.levels.actions import add_revision
from game.levels.bundles import bundle_bytes, forget_bundle
from game.studio.deleting import discard_revisions
from game.studio.editing import needs_no_simulation
from game.studio.editions import add_edition
from game.studio.models import Build, Draft
from game.studio.queries import source_of
from scoring import sandbox
from scoring.bundle import digest, read_bundle
from scoring.messages import Message, ScoringError, gettext_noop

BEAT_SECONDS = 1.0
STOPPED = Message(gettext_noop("The build was interrupted, because its worker stopped. Build again."))
BROKEN = Message(gettext_noop("The build failed on the server, whose log has the cause. Build again."))

logger = logging.getLogger(__name__)


@dataclasses.dataclass
class Pulse:
    share: float = 0.0
    is_cancelled: bool = False

    def report(self, share: float) -> None:
        self.share = share


@task()
def build_level(build_id: int) -> None:
    waiting = Build.objects.filter(pk=build_id, state=Build.State.WAITING)
    running = Build.objects.filter(pk=build_id, state=Build.State.RUNNING)
    try:
        if waiting.update(state=Build.State.RUNNING, beat_at=Now()):
            with _beating(running) as pulse:
                _build(running, pulse)
    except ScoringError as error:
        _fail(running, error.message)
    except (KeyboardInterrupt, SystemExit):
        _fail(running, STOPPED)
    except Exception:
        if running.exists():  # or else its level was deleted under it
            logger.exception("Build %s failed", build_id)
            _fail(running, BROKEN)


def _build(running: QuerySet[Build], pulse: Pulse) -> None:
    build = running.select_related("draft__level", "draft__latest__revision").get()
    draft, settings = build.draft, {**build.settings, "title": build.draft.level.title}
    if draft.latest and needs_no_simulation(draft, settings):
        before = bundle_bytes(draft.latest.revision.digest)
        data = sandbox.with_goal(before, settings["goal"], cancelled=lambda: pulse.is_cancelled)
    else:
        data = sandbox.build_bundle(
            source_of(draft),
            settings,
            draft.level.slug,
            progress=pulse.report,
            cancelled=lambda: pulse.is_cancelled,
        )
    if running.update(digest=digest(data)):
        try:
            _keep(running, draft, data)
        finally:
            forget_bundle(digest(data))


def _keep(running: QuerySet[Build], draft: Draft, data: bytes) -> None:
    built_level = read_bundle(data)
    revision = add_revision(draft.level, data, built_level, make_current=False)
    with transaction.atomic():
        if running.update(state=Build.State.DONE, progress=1, beat_at=Now()):
            add_edition(draft, revision, built_level, len(data))
        else:
            discard_revisions(draft.level.revisions.filter(pk=revision.pk, edition=None))


def _fail(running: QuerySet[Build], problem: Message) -> None:
    running.update(state=Build.State.FAILED, problem=dataclasses.asdict(problem), beat_at=Now())


@contextmanager
def _beating(running: QuerySet[Build]) -> Iterator[Pulse]:
    """Reports from a thread of its own, so that a long step is not taken for a dead worker."""
    pulse, ended = Pulse(), threading.Event()

    def beat() -> None:
        while not ended.wait(BEAT_SECONDS):
            try:
                pulse.is_cancelled = not running.update(progress=pulse.share, beat_at=Now())
            except Error:  # the build goes on, and a short outage costs nothing
                connection.close()
        connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield pulse
    finally:
        ended.set()
        thread.join()

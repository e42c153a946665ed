"""Who may play a level, and which of its revisions."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from game.classes.queries import no_such_class, taught_classes
from game.common.errors import Refusal
from game.players.models import Player
from game.studio.deleting import close_to_strangers
from game.studio.models import Draft, Edition, Share

ONLY_ME, CLASSES, EVERYBODY = AUDIENCES = ("me", "classes", "everybody")


@transaction.atomic
def publish(teacher: Player, draft: Draft, edition: Edition, audience: object, class_ids: object) -> None:
    """Results stay with the revision that they were earned on, and come back if it is published again."""
    if audience not in AUDIENCES or not isinstance(class_ids, list):
        raise Refusal("malformed", _("Choose who may play the level."))
    chosen = class_ids if audience == CLASSES else []
    if audience == CLASSES and not chosen:
        raise Refusal("no_class", _("Choose at least one class."))
    classes = [classroom for classroom in taught_classes(teacher) if classroom.pk in chosen]
    if len(classes) != len(chosen):
        raise no_such_class()
    level = draft.level
    # The row's lock keeps a build that ends just now from discarding this edition.
    if not Edition.objects.filter(pk=edition.pk).update(was_published=True):
        raise Refusal("replaced", _("A newer build has replaced this one. Reload the page."), status=409)
    level.current, level.is_public = edition.revision, audience == EVERYBODY
    level.save(update_fields=["current", "is_public"])
    level.shares.all().delete()
    Share.objects.bulk_create(Share(level=level, classroom=classroom) for classroom in classes)
    if not level.is_public:
        close_to_strangers(level)


def audience_of(draft: Draft) -> str | None:
    if draft.level.current_id is None:
        return None
    if draft.level.is_public:
        return EVERYBODY
    return CLASSES if draft.level.shares.exists() else ONLY_ME

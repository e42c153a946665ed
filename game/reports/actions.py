"""Every change to a questionnaire."""

from collections.abc import Mapping

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.models import Contest
from game.players.models import Player
from game.push.hub import notify
from game.reports.criteria import CRITERIA, GRADES, MAX_COMMENT_LENGTH, MIN_ANSWERS
from game.reports.models import Knowledge, Questionnaire
from game.reports.queries import no_questionnaire, offered
from game.spreadsheets.xlsx import NOT_TEXT


def open_questionnaire(contest: Contest) -> Questionnaire:
    """Players can answer once the contest has finished. One that was closed stays closed."""
    questionnaire = Questionnaire.objects.get_or_create(contest=contest)[0]
    notify(contest.topic)
    return questionnaire


@transaction.atomic
def answer_questionnaire(
    contest: Contest,
    player: Player,
    grades: Mapping[str, int],
    comment: str = "",
    knowledge: int | None = None,
) -> None:
    """Pass `knowledge` only with the player's consent: it is stored with their name."""
    if set(grades) != set(CRITERIA) or not set(grades.values()) <= set(GRADES):
        raise Refusal("bad_grade", _("Give each of the four a grade from 1 to 5."))
    if knowledge is not None and knowledge not in Knowledge.values:
        raise Refusal("bad_knowledge", _("Choose one of the answers about prior knowledge."))
    comment = NOT_TEXT.sub("", comment).strip()
    if len(comment) > MAX_COMMENT_LENGTH:
        raise Refusal(
            "too_long", _("A comment can have at most %(limit)s characters."), limit=MAX_COMMENT_LENGTH
        )
    locked = Questionnaire.objects.select_for_update().filter(pk__in=offered(player).values("pk"))
    questionnaire = locked.filter(contest=contest).first()
    if questionnaire is None:
        raise no_questionnaire()
    if questionnaire.is_closed:
        raise Refusal("closed", _("This questionnaire is closed."), status=409)
    if not questionnaire.respondents.get_or_create(player=player, defaults={"knowledge": knowledge})[1]:
        raise Refusal("answered", _("You have answered already. Thank you!"), status=409)
    questionnaire.answers += 1
    for criterion in CRITERIA:
        questionnaire.grades.setdefault(criterion, [0] * len(GRADES))[grades[criterion] - 1] += 1
    if comment:
        questionnaire.comments = sorted(
            [*questionnaire.comments, comment], key=lambda text: (text.casefold(), text)
        )
    questionnaire.save()


@transaction.atomic
def close_questionnaire(contest: Contest) -> None:
    """For good: results that grew by one answer would give that answer away. Too few answers are erased."""
    questionnaire = Questionnaire.objects.select_for_update().filter(contest=contest).first()
    if questionnaire is None:
        raise no_questionnaire()
    questionnaire.is_closed = True
    if questionnaire.answers < MIN_ANSWERS:
        questionnaire.grades, questionnaire.comments = {}, []
        questionnaire.respondents.update(knowledge=None)
    questionnaire.save()
    notify(contest.topic)


def withdraw_consent(contest_id: int, player: Player) -> bool:
    """Whether the player had answered at all."""
    return player.questionnaires.filter(questionnaire__contest_id=contest_id).update(knowledge=None) > 0


def hand_over_answers(guest: Player, into: Player) -> None:
    guest.questionnaires.exclude(questionnaire__respondents__player=into).update(player=into)

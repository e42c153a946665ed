"""What a player is told of a match."""

from functools import cache
from typing import cast

from django.utils import translation

from game.matches.models import Match
from game.matches.protocol import ContenderLine, MatchKind, MatchMessage, MatchResult, ShownRating
from game.matches.snapshot import ContenderRow, Snapshot
from leaderboard.rating import Rating
from scoring.towns import TIERS
from scoring.towns.bots import BOTS, Bot, tier_for


def describe_match(snapshot: Snapshot, contender_id: int, language: str) -> MatchMessage:
    match, own = snapshot.match, snapshot.contenders[contender_id]
    listed = [] if match.arena else snapshot.contenders.values()
    return {
        "type": "match",
        "kind": cast(MatchKind, match.kind),
        "phase": snapshot.phase,
        "title": match.town_name if match.started_at else "",
        "tier": _translated(TIERS[match.tier - 1].title, language),
        "deadline": deadline_ms(match),
        "seconds": round(match.clock.step_seconds),
        "turn": snapshot.turn,
        "you": _line(snapshot, own, own, language),
        "effect": snapshot.effects.get(snapshot.picks.get(own.id, "")),
        "count": len(snapshot.contenders),
        "contenders": [_line(snapshot, row, own, language) for row in listed],
        "result": _result(snapshot, own, language) if match.finished_at else None,
    }


def deadline_ms(match: Match) -> int | None:
    if match.finished_at or match.is_paused:
        return None
    return round(1000 * (match.clock.deadline if match.started_at else match.ends_at).timestamp())


def _line(snapshot: Snapshot, row: ContenderRow, viewer: ContenderRow, language: str) -> ContenderLine:
    match = snapshot.match
    has_rating = match.started_at and (row.bot or row.player_id)
    return {
        "id": row.id,
        "name": "" if match.arena else row.bot or row.name or "",
        "bot": _habit(BOTS[row.bot], snapshot.rule, language) if row.bot else None,
        "rating": _shown(Rating(row.rating, row.deviation)) if has_rating else None,
        "acted": bool(row.bot) or row.acted_step == match.step,
        "left": row.has_left,
        "pick": snapshot.picks.get(row.id) if row is viewer or snapshot.phase == "reveal" else None,
        "points": snapshot.tallies[row.id].points,
        "place": snapshot.places[row.id],
    }


def _result(snapshot: Snapshot, own: ContenderRow, language: str) -> MatchResult:
    result: MatchResult = {
        "rating": None,
        "unproven": False,
        "new_tier": None,
        "day": own.day.isoformat() if own.day else None,
        "streak": snapshot.streak,
        "rematch": snapshot.rematch,
    }
    if own.new_rating is not None and own.new_deviation is not None:
        result["rating"] = _shown(Rating(own.new_rating, own.new_deviation))
        result["unproven"] = not snapshot.match.arena and all(
            Rating(row.rating, row.deviation).is_newcomer
            for row in snapshot.contenders.values()
            if row is not own
        )
        tier = tier_for(own.new_rating, own.new_deviation)
        if tier.number > tier_for(own.rating, own.deviation).number:
            result["new_tier"] = _translated(tier.title, language)
    return result


def _habit(bot: Bot, rule: str | None, language: str) -> str:
    return _translated(bot.habit_under(rule) if rule else bot.habit, language) % {"count": bot.tries}


def _shown(rating: Rating) -> ShownRating:
    return {"value": round(rating.value), "provisional": rating.is_provisional}


@cache
def _translated(template: str, language: str) -> str:
    with translation.override(language):
        return translation.gettext(template)

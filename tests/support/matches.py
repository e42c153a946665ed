"""Towns and matches for tests. Time passes by moving the rows' times back, never by sleeping."""

from datetime import timedelta
from functools import cache

from django.db.models import F
from django.utils import timezone

from game.matches import actions
from game.matches.access import own_match
from game.matches.messages import describe_match
from game.matches.models import Match, PlayerRating
from game.matches.picks import Act, apply_acts
from game.matches.running import puzzle_of
from game.matches.snapshot import load_match
from game.towns.models import Town
from scoring.towns import make_town

ADDRESS = "192.0.2.1"


@cache
def _packed(seed, tier, rule):
    town = make_town(seed, tier, rule)
    assert len(town.turns) == 5
    return town.name, town.pack()


def stock(count=1, tier=1, rule="classic", seed=1):
    """Copies of one town, since making one takes longer than most tests."""
    name, packed = _packed(seed, tier, rule)
    return Town.objects.bulk_create(Town(name=name, tier=tier, packed=packed) for _ in range(count))


def forget_limits():
    for throttle in (actions.games_a_player, actions.games_an_address, actions.modest_use):
        throttle.reset()


def give_rating(player, value, deviation=80, games=20):
    return PlayerRating.objects.create(player=player, value=value, deviation=deviation, games=games)


def alone(player, **town):
    forget_limits()
    stock(**town)
    return actions.play_alone(player, ADDRESS)


def duel(first, *others):
    forget_limits()
    stock()
    match = actions.invite_friends(first, ADDRESS)
    for other in others:
        actions.join(match, other)
    actions.start_duel(match, first)
    match.refresh_from_db()
    return match


def turn_of(match):
    match.refresh_from_db()
    return puzzle_of(match).turns[match.clock.turn]


def best(match):
    return turn_of(match).best


def worst(match):
    gains = turn_of(match).gains
    return min(gains, key=gains.get)


def pick(match, player, site, *, turn=None, at=None):
    """A real pick; for None, the wish to go on. Returns the acknowledgement, or the Refusal."""
    match, contender_id = own_match(player, match.pk)
    turn = match.clock.turn if turn is None else turn
    [answer] = apply_acts([Act(match.pk, contender_id, turn, site, at or timezone.now())])
    return answer


def play_turns(match, choices, turns=5):
    """`choices` gives each player's way to choose, such as `best`."""
    for _turn in range(turns):
        for player, site in [(player, choose(match)) for player, choose in choices.items()]:
            assert pick(match, player, site)["site"] == site
        for player in choices:
            pick(match, player, None)
    match.refresh_from_db()
    return match


def let_match_time_pass(match, seconds):
    gap = timedelta(seconds=seconds)
    Match.objects.filter(pk=match.pk).update(started_at=F("started_at") - gap, ends_at=F("ends_at") - gap)
    match.refresh_from_db()


def seen_by(match, player):
    """The `match` message that the player's socket would send now."""
    return describe_match(load_match(match.pk), own_match(player, match.pk)[1], "en")

import random
from statistics import mean

import numpy as np

from scoring.network import Link, Network, Node
from scoring.towns import make_town
from scoring.towns.bots import BOTS, bots_near, tier_for
from scoring.towns.strategies import MapView, Ways, favourites


def test_each_strategy_picks_what_its_name_says():
    """From the sensor at A, one long pipe leads to B, and three short ones lead over C and D to E."""
    nodes = tuple(Node(name, "junction", 0, 0, 0, 0, 0) for name in "ABCDE")
    pipes = {"AB": 900, "AC": 100, "CD": 100, "DE": 100}
    links = tuple(
        Link(name, "pipe", *map("ABCDE".index, name), metres, 100, 0) for name, metres in pipes.items()
    )
    ways = Ways(Network(nodes, links), "node", "link", ["A"])
    view = MapView(ways, list("BCDE"), np.array([0.1, 0.9, 0.2, 0.3]), missed=["AB", "CD", "DE"])
    assert favourites(view) == {"sensitive": "C", "far": "B", "branch": "E"}
    assert ways.passed(view.choices, view.missed).tolist() == [1, 0, 1, 2]


def test_the_bots_score_in_the_order_of_their_ratings():
    turns, dice = [turn for seed in range(12) for turn in make_town(seed).turns], random.Random(0)
    ladder = sorted(BOTS.values(), key=lambda bot: bot.rating)
    points = [mean(turn.points(bot.pick(turn, dice)) for turn in turns * 20) for bot in ladder]
    assert points == sorted(points) and points[0] < 30 and points[-1] > 85


def test_under_another_rule_the_bots_keep_their_order_and_say_how_they_pick():
    turns, dice = make_town(1, 3, "contamination").turns, random.Random(0)
    points = [
        mean(turn.points(bot.pick(turn, dice, "contamination")) for turn in turns * 200)
        for bot in BOTS.values()
    ]
    assert points == sorted(points) and points[-1] > 60
    assert BOTS["Creek"].habit_under("classic") == BOTS["Creek"].habit != BOTS["Creek"].habit_under("flow")


def test_opponents_and_tiers_follow_the_rating():
    assert [bot.name for bot in bots_near(0, 2)] == ["Drip", "Splash"]
    assert bots_near(3_000, 1)[0].name == "Torrent"
    assert [tier_for(rating, 70).number for rating in (0, 900, 1_100, 1_300, 1_500)] == [1, 2, 3, 4, 5]
    assert tier_for(1_000, 250).number == 1

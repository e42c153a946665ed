"""Best Spot on generated towns: what they cost, what each strategy earns, and how well the rating measures.

python -m benchmarks.best_spot [TOWNS_A_TIER]
"""

import itertools
import random
import statistics
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.optimize import minimize
from scipy.stats import spearmanr

from leaderboard.rating import LUCK, SETTLED_DEVIATION, Finisher, Rating, fixed, places, rate
from scoring.towns import TIERS, make_town
from scoring.towns.bots import BOTS, Bot, bots_near, tier_for
from scoring.towns.generator import TURNS
from scoring.towns.strategies import STRATEGIES

RANDOM = Bot("random", 0, "", {})
PLAYERS, GAMES, POPULATIONS = 50, 15, 20
dice = random.Random(0)


def make_tier(tier, count):
    """Seeds count from 0. As in the game's stock, a town with fewer turns is passed over."""
    make_town(-1, tier)  # so that the first town does not pay for the imports
    towns, seconds, sizes = [], [], []
    while len(towns) < count:
        started = time.process_time()
        town = make_town(len(seconds), tier)
        sizes.append(len(town.pack()))
        seconds.append(time.process_time() - started)
        if len(town.turns) == TURNS:
            towns.append((town.level.rule.name, town.turns))
    return towns, seconds, sizes


def total(bot, game):
    rule, turns = game
    return sum(turn.points(bot.pick(turn, dice, rule)) for turn in turns)


def wins(bot, other, games, repeats=5):
    """The share of matches, a draw counting half."""
    leads = [total(bot, game) - total(other, game) for game in games for _ in range(repeats)]
    return float(np.mean(np.sign(leads) + 1) / 2)


def show_strategies(label, games):
    turns = [turn for _rule, game in games for turn in game]
    cells = [f"{statistics.mean(turn.points_by_chance for turn in turns):.1f}"]
    for name in STRATEGIES:
        points = statistics.mean(turn.points(turn.favourites[name]) for turn in turns)
        cells.append(f"{points:.1f} ({wins(Bot(name, 0, '', {name: 1}), RANDOM, games):.0%})")
    print(f"| {label} | {len(games)} |", " | ".join(cells), "|")


def fit_ratings(games_by_tier):
    """The Bradley-Terry ratings that explain the bots' results best, with the weakest held where it is.

    Two bots play on the tier of a settled player between them, since that is where people meet them.
    """
    bots = list(BOTS.values())
    pairs = list(itertools.combinations(range(len(bots)), 2))
    tiers = [tier_for((bots[a].rating + bots[b].rating) / 2, SETTLED_DEVIATION).number for a, b in pairs]
    shares = np.array(
        [wins(bots[a], bots[b], games_by_tier[tier]) for (a, b), tier in zip(pairs, tiers, strict=True)]
    )

    def misfit(others):
        ratings = np.array([0, *others])
        leads = np.array([ratings[a] - ratings[b] for a, b in pairs])
        return (shares * np.logaddexp(0, -leads) + (1 - shares) * np.logaddexp(0, leads)).sum()

    fitted = bots[0].rating + 2**0.5 * LUCK * np.array([0, *minimize(misfit, np.zeros(len(bots) - 1)).x])
    print(
        "fitted (shipped):",
        *(f"{bot.name} {value:.0f} ({bot.rating})" for bot, value in zip(bots, fitted, strict=True)),
    )


def player_of_strength(strength):
    """From 0 to 1: random picks give way to `far`, and that to `branch`."""
    branch = max(0.0, 4 * strength - 3)
    return Bot("player", 0, "", {"branch": branch, "far": min(1.0, strength / 0.75) - branch})


def career(player, games_by_tier):
    """The rating after each game alone, with the tiers and opponents that the server would choose."""
    rating, course = Rating(), []
    for _game in range(GAMES):
        game = dice.choice(games_by_tier[tier_for(rating.value, rating.deviation).number])
        bots = bots_near(rating.value, 3)
        own, *others = places([total(each, game) for each in (player, *bots)])
        opponents = [Finisher(fixed(bot.rating), place) for bot, place in zip(bots, others, strict=True)]
        course.append(rating := rate(Finisher(rating, own), opponents))
    return course


def show_rating(games_by_tier):
    strengths = np.linspace(0, 1, PLAYERS)
    correlations, settled_after = [], []
    for _population in range(POPULATIONS):
        courses = [career(player_of_strength(strength), games_by_tier) for strength in strengths]
        correlations.append(spearmanr(strengths, [course[-1].value for course in courses]).statistic)
        settled_after += [1 + sum(rating.is_provisional for rating in course) for course in courses]
    print(
        f"rank correlation of {PLAYERS} bots after {GAMES} games, in {POPULATIONS} runs: "
        f"median {statistics.median(correlations):.3f}, least {min(correlations):.3f}; "
        f"settled after a median of {statistics.median(settled_after):.0f} games"
    )
    for strength, course in zip(strengths[:: PLAYERS // 7], courses[:: PLAYERS // 7], strict=True):
        last = course[-1]
        print(
            f"  strength {strength:.2f}: {last.value:.0f}, tier {tier_for(last.value, last.deviation).number}"
        )


def main(count):
    numbers = [tier.number for tier in TIERS]
    with ProcessPoolExecutor(2) as pool:
        made = dict(zip(numbers, pool.map(make_tier, numbers, [count] * len(numbers)), strict=True))
    print("| tier | CPU, median | CPU, most | size, most | passed over | rules |")
    for tier, (towns, seconds, sizes) in made.items():
        rules = dict(Counter(rule for rule, _turns in towns).most_common())
        print(
            f"| {tier} | {statistics.median(seconds):.2f} s | {max(seconds):.2f} s | {max(sizes) / 1000:.0f} kB "
            f"| {len(seconds) - len(towns)} | {rules} |"
        )
    report({tier: towns for tier, (towns, _seconds, _sizes) in made.items()})


def report(games_by_tier):
    print(
        "\n| tier | towns | random |",
        " | ".join(STRATEGIES),
        "| (points a pick, and matches won against random)",
    )
    for tier, games in games_by_tier.items():
        show_strategies(tier, games)
    top = games_by_tier[len(TIERS)]
    for name in sorted({rule for rule, _turns in top}):
        show_strategies(f"{len(TIERS)}, {name}", [game for game in top if game[0] == name])
    print()
    fit_ratings(games_by_tier)
    show_rating(games_by_tier)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)

"""Made-up names that read as a town's in English and in German."""

from scoring.towns._portable import Dice

BEGINNINGS = """
    Alden Amber Aspen Birken Bram Dorn Eben Elm Erlen Falken Farn Finken Golden Hasel Hollen Iris Kirsch Korn
    Linden Lorn Marl Mistel Moor Norden Oster Otter Raben Rosen Sanden Silber Sommer Stein Tannen Ulmen Wald
    Wester Wiesen Winter
""".split()  # noqa: SIM905
ENDINGS = "bach berg brook brunn by dale feld ford hain haven hof holm mar stad tal ton wald wick".split()  # noqa: SIM905


def name_town(dice: Dice) -> str:
    beginning = dice.one_of(BEGINNINGS)
    return beginning + dice.one_of([ending for ending in ENDINGS if ending != beginning.lower()])

"""The names that boards show: making them up, and checking those that people type."""

import secrets
import unicodedata

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.players.abuse import is_abusive

MAX_NICKNAME_LENGTH = 24
MAX_STACKED_MARKS = 3  # enough for any script; more would climb over the rows above
# Letters and symbols by their category, but drawn as nothing.
BLANKS = "\u034f\u115f\u1160\u17b4\u17b5\u2800\u3164\uffa0"
JOINERS = "\u200c\u200d"  # Persian, Indic scripts and emoji are misspelt without them

# The German animals are all masculine, so that every adjective fits.
WORDS = {
    "en": (
        "Agile Bold Brave Bright Calm Clever Cosmic Curious Daring Eager Gentle Golden Happy Jolly Keen Lively "
        "Lucky Merry Mighty Nimble Noble Plucky Quick Silver Snappy Steady Sunny Swift Witty Zesty",
        "Axolotl Beaver Carp Crane Dolphin Duck Eel Egret Frog Gecko Heron Koi Lobster Manatee Marlin Narwhal "
        "Newt Octopus Orca Osprey Otter Pelican Penguin Pike Puffin Salmon Seal Swan Trout Turtle",
    ),
    "de": (
        "Bunter Cleverer Edler Eifriger Feiner Fixer Flinker Flotter Freier Froher Goldener Heiterer Heller "
        "Kluger Kühner Leiser Lustiger Munterer Mutiger Netter Pfiffiger Ruhiger Schlauer Starker Wacher Weiser",
        "Aal Axolotl Barsch Biber Delfin Eisbär Eisvogel Frosch Hai Hecht Hering Hummer Karpfen Kranich Krebs "
        "Lachs Molch Narwal Orca Otter Pelikan Pinguin Reiher Rochen Schwan Seehund Seestern Wal Wels Zander",
    ),
}


def generate_nickname() -> str:
    """Such as "Swift Otter 42", in the current language. Two players may get the same one."""
    adjectives, animals = WORDS.get((get_language() or "")[:2], WORDS["en"])
    number = secrets.choice([number for number in range(2, 100) if number not in (14, 18, 69, 88)])
    return f"{secrets.choice(adjectives.split())} {secrets.choice(animals.split())} {number}"


def clean_nickname(text: object) -> str:
    """The typed name as boards will show it, or a Refusal that says what is wrong with it."""
    typed = text if isinstance(text, str) else ""
    nickname = visible_text(typed[: 20 * MAX_NICKNAME_LENGTH])
    if not any(unicodedata.category(character)[0] in "LNS" for character in nickname):
        raise Refusal("nickname_empty", _("A nickname needs at least one letter or digit."))
    if len(nickname) > MAX_NICKNAME_LENGTH:
        raise Refusal(
            "nickname_too_long",
            _("A nickname can have at most %(limit)s characters."),
            limit=MAX_NICKNAME_LENGTH,
        )
    if is_abusive(nickname):
        raise Refusal("nickname_abusive", _("Please choose a friendlier nickname."))
    return nickname


def nickname_key(nickname: str) -> str:
    """Equal for names that differ only by case or spacing, for places where each must be distinct."""
    return "".join(c for c in visible_text(nickname).casefold() if c not in f" {JOINERS}")


def visible_text(text: str) -> str:
    """One line without control, direction-changing or invisible characters."""
    kept = []
    marks = 0
    for character in unicodedata.normalize("NFKC", text):
        category = unicodedata.category(character)
        if character.isspace():
            character = " "
        elif character in BLANKS or (category in ("Cc", "Cf", "Cs", "Co") and character not in JOINERS):
            continue
        marks = marks + 1 if category[0] == "M" or character in JOINERS else 0
        if marks <= MAX_STACKED_MARKS:
            kept.append(character)
    words = (word.strip(JOINERS) for word in "".join(kept).split())
    return unicodedata.normalize("NFC", " ".join(filter(None, words)))

"""Spots English and German abuse in a name that a whole room will see.

Refusing somebody's real name hurts more than letting a joke through, which a host can rename. So only stems
that hardly occur by chance count inside a word, and names such as Dick, Fanny or Wang are not listed.
"""

import re
import unicodedata

STEMS = """
    arsehole asshole bastard bitch blowjob bullshit cocksucker cunt dickhead dildo dumbass faggot fuck handjob
    hitler jackass masturbat nigga nigger paedophil pedophil penis pussy shithead vagina wanker whitepower whore
    arschfick arschgesicht arschloch ficken ficker fickdich fotze hakenkreuz hurensohn judensau kanake
    kinderschander missgeburt scheiss schlampe schwanzlutscher schwuchtel siegheil vergewaltig wichser wixer
"""
WORDS = """
    anus arse ass boobs chink cock fag fck fuk jizz kike kkk nazi nazis paki piss porn porno rape rapist retard
    retarded sex shit shits shitty slut sluts spic tits tranny twat wank
    arsch fick hure huren kacke muschi neger nutte nsdap pimmel spast spasti titten
"""
# Innocent words that hold a stem.
SPARED = re.compile(
    "scunthorpe|penistone|snigger|pussycat|pussywillow|bitche(?![rs])|whitler|fickenscher|fickert|schlampert"
)

LOOKALIKES = str.maketrans("013457@$!аеіорсухкѕοι", "oieastasiaeiopcyxksoi")


def _pattern(words: str) -> re.Pattern[str]:
    """Any of the words, however often each letter is repeated."""
    return re.compile("|".join("".join(f"{letter}+" for letter in word) for word in words.split()))


_STEM = _pattern(STEMS)
_WORD = _pattern(WORDS)


def is_abusive(name: str) -> bool:
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", name) if unicodedata.category(c) not in ("Mn", "Cf")
    )
    camel_case_split = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)
    for reading in (plain.casefold(), camel_case_split.casefold()):
        # A number that stands alone is only a number: 455 is no word.
        disguised = re.sub(r"\b\d+\b", " ", reading).translate(LOOKALIKES)
        if _holds_abuse(reading) or _holds_abuse(disguised):
            return True
    return False


def _holds_abuse(text: str) -> bool:
    words = re.findall(r"[^\W\d_]+", SPARED.sub("x", text))
    if any(_STEM.search(word) or _WORD.fullmatch(word) for word in words):
        return True
    # Spelt with gaps, a stem must start and end where words do, or "Ralf Uckermann" would be refused.
    runs = ("".join(words[start:end]) for end in range(len(words) + 1) for start in range(end))
    letters = "".join(word if len(word) == 1 else " " for word in words)
    return any(map(_STEM.fullmatch, runs)) or any(
        len(run) > 3 and _WORD.fullmatch(run) for run in letters.split()
    )

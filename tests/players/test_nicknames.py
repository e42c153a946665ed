import unicodedata

import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from game.common.errors import Refusal
from game.players.nicknames import MAX_NICKNAME_LENGTH, WORDS, clean_nickname, generate_nickname, nickname_key

INNOCENT = [
    "Scunthorpe United",
    "Penistone",
    "Cassandra",
    "Dick Whittington",
    "Hancock",
    "Sussex",
    "Analyst",
    "Ignazio",
    "Nazim",
    "Anna Zimmer",
    "Ralf Uckermann",
    "Marschall",
    "Barsch",
    "Matsushita",
    "Kshitij",
    "Therapist",
    "Grape",
    "Nigel",
    "Niger Delta",
    "Montenegro",
    "Fukuda",
    "Assmann",
    "Peacock",
    "Team 455",
    "Staatsexamen",
    "Pakistan",
    "Wankel",
    "Shiitake",
    "Thure",
    "Class A",
    "Whitler",
    "Jürgen",
    "Wolfgang Fickert",
    "李明",
    "Ольга",
    "علی\u200cرضا",
    "Nguyễn",
    "O'Neil",
    "<b>Bold</b>",
    "=1+1",
    "As If",
    "Bob S",
]
ABUSIVE = [
    "fuck",
    "FuCkEr",
    "f.u.c.k",
    "f u c k you",
    "fuuuck",
    "fu\u200bck",
    "ｆｕｃｋ",
    "fück",
    "sh1t",
    "BigAss",
    "a$$hole",
    "N4zi",
    "nazi88",
    "H1tl3r",
    "Arschloch",
    "Hurensohn",
    "Scheiße",
    "W1chser",
    "Sieg Heil",
    "Fick dich",
    "du Hure",
    "bitсh",
    "s h i t",
]


def refusal_code(text):
    with pytest.raises(Refusal) as caught:
        clean_nickname(text)
    return caught.value.code


def test_innocent_names_pass_unchanged():
    assert [clean_nickname(name) for name in INNOCENT] == INNOCENT


def test_abuse_is_refused_in_disguise_too():
    assert {name: refusal_code(name) for name in ABUSIVE} == dict.fromkeys(ABUSIVE, "nickname_abusive")


def test_invisible_characters_are_dropped():
    assert clean_nickname("  Ot\u202eter\x00\n\t7\ud800 ") == "Otter 7"
    assert len(clean_nickname("x" + "\u0301" * 50)) == 4


@pytest.mark.parametrize("text", ["", " ", "\u3164", "\u2800\u200d", "...", None, 7])
def test_a_name_must_show_something(text):
    assert refusal_code(text) == "nickname_empty"


def test_length_is_capped():
    assert clean_nickname("x" * MAX_NICKNAME_LENGTH)
    assert refusal_code("x" * (MAX_NICKNAME_LENGTH + 1)) == "nickname_too_long"


def test_key_ignores_case_and_spacing():
    assert nickname_key("Swift  OTTER") == nickname_key("swiftotter") != nickname_key("Swift Otter 2")


def test_every_generated_name_is_acceptable():
    for adjectives, animals in WORDS.values():
        for name in (
            f"{adjective} {animal} 99" for adjective in adjectives.split() for animal in animals.split()
        ):
            assert clean_nickname(name) == name
    with translation.override("de"):
        assert generate_nickname().split()[0] in WORDS["de"][0]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text(max_size=30))
def test_any_text_is_refused_or_becomes_a_stable_visible_name(text):
    try:
        name = clean_nickname(text)
    except Refusal:
        return
    assert clean_nickname(name) == name
    assert not any(unicodedata.category(character) in ("Cc", "Cs") for character in name)

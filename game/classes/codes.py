"""Codes that people copy by hand from a projector or a card."""

import secrets
import unicodedata

ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # without 0, O, 1, I and L, which look alike
CLASS_CODE_LENGTH = 8
GROUP = 4
MAX_TYPED_LENGTH = 100


def new_class_code() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(CLASS_CODE_LENGTH))


def typed_code(text: str) -> str:
    """Forgives case, spaces, dashes and a phone's full-width letters."""
    plain = unicodedata.normalize("NFKC", text[:MAX_TYPED_LENGTH]).upper()
    return "".join(character for character in plain if character.isascii() and character.isalnum())


def grouped(code: str) -> str:
    return "-".join(code[start : start + GROUP] for start in range(0, len(code), GROUP))

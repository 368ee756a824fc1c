"""How names are normalised for sorting and search."""

from __future__ import annotations

import re
import unicodedata

_WORD_START = re.compile(r"(?=[A-Z])(?:(?<=[a-z0-9])|(?<=[A-Z])(?=.[a-z]))")
_WORD = re.compile(r"[^\W_]+")
_SORT_LENGTH = 48


def fold(text: str) -> str:
    """Text without case or accents, for sorting and matching."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    kept = "".join(letter for letter in decomposed if not "\u0300" <= letter <= "\u036f")
    return unicodedata.normalize("NFC", kept)


def sort_key(text: str) -> str:
    return fold(text[:_SORT_LENGTH].strip())


def spaced(name: str) -> str:
    """`LocalBusiness` as `Local Business`."""
    return _WORD_START.sub(" ", name)


def words(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def searchable(text: str) -> str:
    """Text in which SQLite's ASCII tokenizer finds just what `words` finds."""
    return text if text.isascii() and text.isprintable() else " ".join(words(text))

"""Counts and lists in English."""

from __future__ import annotations

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or f'{noun}s'}"


def listing(names: Iterable[str], word: str = "and", limit: int = 4) -> str:
    *most, last = names
    if len(most) >= limit:
        most, last = most[: limit - 1], f"{len(most) + 2 - limit} others"
    return f"{', '.join(most)} {word} {last}" if most else last

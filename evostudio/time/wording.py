"""A temporal element in plain words."""

from __future__ import annotations

from collections.abc import Sequence

from evostudio.time.days import format_day
from evostudio.time.element import UNBOUNDED, Box, Element, Interval


def in_words(element: Element, dimensions: Sequence[str]) -> list[str]:
    """One phrase for each box. An end is the first day on which it no longer holds."""
    return [_box(box, dimensions) for box in element.boxes(1)] or ["never"]


def interval_in_words(interval: Interval) -> str:
    start, end = interval
    if start is None:
        return "always" if end is None else f"until {format_day(end)}"
    if end is None:
        return f"since {format_day(start)}"
    return f"{format_day(start)} until {format_day(end)}"


def _box(box: Box, dimensions: Sequence[str]) -> str:
    named = zip(dimensions[1:], box[1:], strict=False)
    others = [f"{name} {interval_in_words(part)}" for name, part in named if part != UNBOUNDED]
    return ", ".join([interval_in_words(box[0]), *others])

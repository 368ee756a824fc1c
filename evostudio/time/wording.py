"""A temporal element in plain words."""

from __future__ import annotations

from collections.abc import Sequence

from evostudio.time.days import date_of, format_day
from evostudio.time.element import UNBOUNDED, Box, Element, Interval


def in_words(element: Element, dimensions: Sequence[str]) -> list[str]:
    """One phrase for each box. An end is the first day on which it no longer holds."""
    return [_box(box, dimensions) for box in element.boxes(1)] or ["never"]


def years(element: Element) -> str:
    """The first dimension at a glance, such as `1949–1990`; empty if it is unbounded."""
    boxes = [box[0] for box in element.boxes(1)]
    ends = ["" if day is None else str(date_of(day)[0]) for day in (boxes[0][0], boxes[-1][1])]
    return "–".join(dict.fromkeys(ends)) if any(ends) else ""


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

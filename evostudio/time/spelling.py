"""Write a temporal element the way it is typed."""

from __future__ import annotations

from evostudio.time.days import Day, format_day
from evostudio.time.element import Element, Interval


def format_element(element: Element) -> str:
    """A spelling that reads back as the same element; `NEVER` for the empty one."""
    boxes = [" x ".join(map(_interval, box)) for box in element.boxes(1)]
    return " + ".join(boxes) or "NEVER"


def _interval(interval: Interval) -> str:
    start, end = interval
    if start is None:
        return "ALWAYS" if end is None else f"UNTIL {_short(end)}"
    return f"FROM {_short(start)}" if end is None else f"[{_short(start)}, {_short(end)})"


def _short(day: Day) -> str:
    year = format_day(day).removesuffix("-01-01")
    return year if len(year) != 8 else format_day(day)

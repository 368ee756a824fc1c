"""Read a typed temporal element, such as `[1990, 2000) x FROM 1995`."""

from __future__ import annotations

from typing import Any

from evostudio.errors import InputError
from evostudio.files.grammar import parse
from evostudio.time.days import parse_granule
from evostudio.time.element import UNBOUNDED, Element, Interval, union


def parse_element(text: str, dimensions: int) -> Element:
    """The element that `text` spells, in a project with that many valid-time dimensions."""
    try:
        return element_of(parse("time/time.lark", "element", text), dimensions)
    except InputError as error:
        raise InputError(f"in the time “{text.strip()}”: {error.cause}") from error


def element_of(tree: Any, dimensions: int) -> Element:
    """The value of an `element` node of the grammar."""
    return union(_box(box, dimensions) for box in tree.children)


def _box(tree: Any, dimensions: int) -> Element:
    intervals = [_interval(interval) for interval in tree.children]
    if len(intervals) > dimensions:
        cause = f"{len(intervals)} dimensions are given, but the project has {dimensions}"
        raise InputError(cause, line=tree.meta.line, column=tree.meta.column)
    return Element.box(*intervals)


def _interval(tree: Any) -> Interval:
    try:
        return _bounds(tree.data.rpartition("__")[2], tree.children)
    except InputError as error:
        raise InputError(error.cause, line=tree.meta.line, column=tree.meta.column) from error


def _bounds(form: str, dates: list[str]) -> Interval:
    if form == "always":
        return UNBOUNDED
    (start, _), (last, after) = parse_granule(dates[0]), parse_granule(dates[-1])
    if form == "since":
        return start, None
    if form == "until":
        return None, start
    end = last if form == "half_open" else after
    if end <= start:
        raise InputError(f"the interval from {dates[0]} to {dates[-1]} must end after it starts")
    return start, end

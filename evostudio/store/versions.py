"""Read the ways in which a user names a commit, a valid point or a version."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from datetime import UTC, date, datetime, timedelta

from evostudio.errors import InputError
from evostudio.store.records import Version
from evostudio.store.store import Store
from evostudio.time.days import Day, parse_day, parse_granule
from evostudio.time.element import Point

Date = str | date | int
At = Date | Iterable[str] | Mapping[str, Date]
"""One date for the first dimension, several `DIM=DATE` texts, or dates by dimension."""


def to_day(value: Date) -> Day:
    return value.toordinal() if isinstance(value, date) else parse_day(str(value))


def select(
    store: Store, at: At | None = None, as_of: int | str | None = None, tag: str | None = None
) -> Version:
    """The tag's version, or else today's, with `at` and `as_of` replacing its parts."""
    start = store.latest() if tag is None else tagged(store, tag.removeprefix("tag:"))
    commit = start.commit if as_of is None else revision(store, as_of)
    return Version(_moved(store, start.point, at or ()), commit)


def tagged(store: Store, name: str) -> Version:
    tags = store.catalog.tags()
    if name not in tags:
        known = f"the latest are {', '.join(list(tags)[-5:])}" if tags else "the project has none"
        raise InputError(f"there is no tag “{name}”; {known}")
    return tags[name]


def revision(store: Store, given: int | str) -> int:
    """A commit number, else a tag, else the last commit up to the end of a date or instant."""
    text, head = str(given).strip(), store.log.head()
    if text.startswith("tag:"):
        return tagged(store, text[4:]).commit
    if text.startswith("date:"):
        return store.log.last_until(end_of(text[5:]))
    is_number = re.fullmatch(r"-?[0-9]{1,18}", text)
    if is_number and 0 <= int(text) <= head:
        return int(text)
    if isinstance(given, str) and text in store.catalog.tags():
        return tagged(store, text).commit
    if isinstance(given, int) or (is_number and not 1000 <= int(text) <= 9999):
        raise InputError(f"there is no commit {text}; the latest is {head}")
    try:
        return store.log.last_until(end_of(text))
    except InputError as error:
        raise InputError(f"“{text}” is not a commit number, a tag or a date") from error


def version(store: Store, text: str) -> Version:
    """A tag, else `DATE`, `DATE@REV` or `@REV`."""
    if text.startswith("tag:") or text in store.catalog.tags():
        return select(store, tag=text)
    if re.fullmatch(r"[1-9][0-9]{0,2}", text) and int(text) <= store.log.head():
        raise InputError(f"write @{text} for commit {text}, or {text:0>4} for the year")
    when, _, commit = text.partition("@")
    try:
        return select(store, when.removeprefix("date:").split(",") if when else (), commit or None)
    except InputError as error:
        raise InputError(f"“{text}” is not a tag, and {error.cause}") from error


def instant(text: str) -> datetime:
    """An ISO instant, in UTC unless it says otherwise, or the start of a date."""
    if ":" not in text:
        return _midnight(parse_day(text))
    try:
        parsed = datetime.fromisoformat(text)
        return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    except (ValueError, OverflowError) as error:
        raise InputError(f"“{text}” is not an instant such as 2019-04-01T12:30:00Z") from error


def end_of(text: str) -> datetime:
    """The last instant of a typed date, minute or second."""
    tick = timedelta(microseconds=1)
    if ":" not in text:
        return _midnight(parse_granule(text)[1]) - tick
    if "." in text:
        return instant(text)
    span = timedelta(seconds=1 if re.search(r"[T ]\d\d:\d\d:\d\d", text) else 60)
    return min(instant(text), _midnight(date.max.toordinal())) + (span - tick)


def _midnight(day: Day) -> datetime:
    return datetime.fromordinal(min(max(day, 2), date.max.toordinal())).replace(tzinfo=UTC)


def _moved(store: Store, point: Point, at: At) -> Point:
    days, names = days_by_dimension(store, at), store.catalog.dimensions()
    return tuple(days.get(name, day) for name, day in zip(names, point, strict=True))


def days_by_dimension(store: Store, at: At) -> dict[str, Day]:
    dimensions = store.catalog.dimensions()
    pairs: list[tuple[str, Date]]
    if isinstance(at, Mapping):
        pairs = list(at.items())
    elif isinstance(at, date | int):
        pairs = [("", at)]
    else:
        pairs = [text.rpartition("=")[::2] for text in ([at] if isinstance(at, str) else at)]
    days: dict[str, Day] = {}
    for given, value in pairs:
        name = given.strip() or dimensions[0]
        if name not in dimensions:
            raise InputError(f"there is no dimension “{name}”; there is {', '.join(dimensions)}")
        if name in days:
            raise InputError(f"two dates are given for the dimension {name}")
        try:
            days[name] = to_day(value)
        except InputError as error:
            if value not in store.catalog.tags():
                raise
            raise InputError(f"“{value}” is a tag, where a date is needed") from error
    return days

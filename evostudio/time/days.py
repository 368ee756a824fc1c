"""Whole days of the proleptic Gregorian calendar, as integers. Day 1 is 0001-01-01."""

from __future__ import annotations

import calendar
import re
from datetime import date

from evostudio.errors import InputError

Day = int

# The calendar repeats every 400 years, which carries `datetime.date` past its own range.
_CYCLE_YEARS, _CYCLE_DAYS = 400, 146_097
_DATE = re.compile(r"([+-]?\d{1,18})(?:-(\d\d?)(?:-(\d\d?))?)?", re.ASCII)


def day_of(year: int, month: int = 1, day: int = 1) -> Day:
    """The day of a date. Year 0 is 1 BCE."""
    cycles, rest = divmod(year - 1, _CYCLE_YEARS)
    return date(rest + 1, month, day).toordinal() + cycles * _CYCLE_DAYS


def date_of(day: Day) -> tuple[int, int, int]:
    """The year, month and day of the month."""
    cycles, rest = divmod(day - 1, _CYCLE_DAYS)
    found = date.fromordinal(rest + 1)
    return found.year + cycles * _CYCLE_YEARS, found.month, found.day


def today() -> Day:
    """The local date."""
    return date.today().toordinal()


def format_day(day: Day) -> str:
    """The ISO 8601 spelling."""
    year, month, number = date_of(day)
    return f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{number:02}"


def parse_day(text: str) -> Day:
    """The first day of a typed year, month or day."""
    return parse_granule(text)[0]


def parse_granule(text: str) -> tuple[Day, Day]:
    """The first day of a typed year, month or day, and the first day after it."""
    typed = text.strip().strip("'\"")
    if typed.casefold() == "today":
        return today(), today() + 1
    match = _DATE.fullmatch(typed)
    # 20190401 and 01-04-19 would parse as remote years, which nobody means by them.
    if not match or re.fullmatch(r"\d{8}|\d\d?-.*", typed):
        raise InputError(f"“{typed}” is not a date; write it as 2019, 2019-04 or 2019-04-01")
    year, month, number = int(match[1]), int(match[2] or 1), int(match[3] or 1)
    try:
        start = day_of(year, month, number)
    except ValueError as error:
        raise InputError(f"“{typed}” is not a day of the calendar") from error
    if match[3]:
        return start, start + 1
    if match[2]:
        return start, start + calendar.monthrange(2000 + year % _CYCLE_YEARS, month)[1]
    return start, day_of(year + 1)

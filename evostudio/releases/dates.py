"""Dates as people and spreadsheets write them in tables. Ambiguous forms stay errors."""

from __future__ import annotations

import re
from typing import Literal

from evostudio.errors import InputError
from evostudio.store.naming import fold
from evostudio.time.days import Day, day_of, format_day, parse_day

DateStyle = Literal["dmy", "mdy", "serial"]
"""Settles 01/02/2024, or says that plain numbers are a spreadsheet's day counts."""

# The standard library's month names follow the locale, which Qt sets.
_MONTHS = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_CLOCK = re.compile(r"(?:t|,? )\d\d?:\d\d[\d:.]* ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d*)?$")
_ERA = re.compile(r"(?<![a-z])(?:(b\.?c\.?(?:e\.?)?)|a\.?d\.?|c\.?e\.?)(?![a-z])")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_DAY, _NAME, _GAP = r"(?P<d>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<m>[a-z]{3,})", r"[-/., ]+"
_FORMS = (
    r"YEAR(?:\.0)?",
    r"(?P<y>\d{3,})[-/.] ?(?P<m>\d\d?)(?:[-/.] ?(?P<d>\d\d?))?",
    r"(?P<y>\d{4})年(?P<m>\d\d?)月(?P<d>\d\d?)日",
    rf"(?:{_DAY}{_GAP})?(?:of |de )?{_NAME}{_GAP}(?:de )?YEAR",
    rf"{_NAME}{_GAP}{_DAY}{_GAP}YEAR",
    rf"(?P<y>\d{{4}}){_GAP}{_NAME}(?:{_GAP}{_DAY})?",
    r"(?P<m>\d\d?)[-/]YEAR",
    r"(?P<a>\d\d?)[-/.] ?(?P<b>\d\d?)[-/.] ?YEAR",
)


class AmbiguousDate(InputError):
    """`remedy` names the style that would settle it."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.remedy = remedy


def table_day(text: str, style: DateStyle | None = None) -> Day:
    """The first day of the year, month or day that a cell names."""
    typed = " ".join(fold(text).lstrip("'").split())
    typed = _WEEKDAY.sub("", _CLOCK.sub("", re.sub("[\u2010-\u2013\u2212]", "-", typed)))
    if style == "serial" and re.fullmatch(r"\d{1,7}([.,]\d+)?", typed):
        count = int(re.split("[.,]", typed)[0])
        return day_of(1899, 12, 30) + count + (count < 60)  # Excel has a 29 February 1900.
    if re.fullmatch(r"\d{5}([.,]\d+)?", typed):
        cause = f"“{text}” looks like a spreadsheet's day count; write it as 2019-04-01"
        raise AmbiguousDate(cause, "--dates serial")
    era = _ERA.search(typed)
    typed = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", " ".join(_ERA.sub("", typed).split()))
    year = r"(?P<y>\d{1,18})" if era else r"(?P<y>\d{3,4})"  # 03/04/05 leaves the century open.
    for form in _FORMS:
        if found := re.fullmatch(form.replace("YEAR", year), typed):
            return _day(text, found.groupdict(), bool(era and era[1]), style)
    return parse_day(text if era or text.isascii() else typed)


def spell_day(day: Day | None) -> str:
    """For a cell, where a leading minus would start a formula."""
    if day is None:
        return ""
    year, month, number = format_day(day).rsplit("-", 2)
    return f"{1 - int(year):04}-{month}-{number} BCE" if int(year) < 1 else format_day(day)


def _day(text: str, parts: dict[str, str], bce: bool, style: DateStyle | None) -> Day:
    month, day = parts.get("m") or "1", parts.get("d") or "1"
    if "a" in parts:
        day, month = parts["a"], parts["b"]
        if (
            style not in ("dmy", "mdy")
            and int(day) != int(month)
            and max(int(day), int(month)) <= 12
        ):
            raise AmbiguousDate(
                f"“{text}” is not a date that can be read safely: the day or the month could "
                "come first; write it as 2019-04-01",
                "--dates dmy or --dates mdy",
            )
        if style == "mdy" or (style != "dmy" and int(month) > 12):
            day, month = month, day
    try:
        year = 1 - int(parts["y"]) if bce else int(parts["y"])
        return day_of(year, int(month) if month.isdigit() else _month(month), int(day))
    except (ValueError, OverflowError) as error:
        raise InputError(f"“{text}” is not a day of the calendar") from error


def _month(name: str) -> int:
    """Raises `ValueError` unless the name, or its start, fits just one month."""
    [number] = {
        number
        for language in _MONTHS
        for number, month in enumerate(language.split(), 1)
        if month.startswith(name)
    }
    return number

"""Compare terms by value: numbers, dates, truth values and texts."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_literal, split_literal
from evostudio.time.days import day_of

OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_INTEGERS = (
    "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger "
    "negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte"
)
_DECIMAL = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)"
_MOMENT = re.compile(
    r"(-?\d{4,18})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d):(\d\d):(\d\d(?:\.\d+)?))?)?)?"
    r"(?:Z|([+-])(\d\d):(\d\d))?",
    re.ASCII,
)


class Value(NamedTuple):
    """Values of one `kind` are ordered by `key`. Kind `term` has identity and no order."""

    kind: str
    key: Any
    language: str = ""


@lru_cache(maxsize=1 << 14)
def value_of(term: Term) -> Value:
    if not is_literal(term):
        return Value("term", term)
    text, language, datatype = split_literal(term)
    if not datatype:
        return Value("text", text, language)
    read = _READERS.get(datatype)
    return (read(text.strip()) if read else None) or Value("term", term)


def compare(left: Term, symbol: str, right: Term) -> bool | None:
    """`None` if the two have no order. A text with no language stands for it in any language."""
    a, b = value_of(left), value_of(right)
    if {a.kind, b.kind} == {"number", "text"}:
        a, b = _as_number(a), _as_number(b)  # A table's columns are all stored as text.
    if a.kind != b.kind or a.kind == "term" or ("" != a.language != b.language != ""):
        return OPERATORS[symbol](left, right) if symbol in ("=", "!=") else None
    if isinstance(a.key, float) or isinstance(b.key, float):
        return OPERATORS[symbol](float(a.key), float(b.key))
    return OPERATORS[symbol](a.key, b.key)


def _as_number(value: Value) -> Value:
    return (value.kind == "text" and _number(_DECIMAL, Decimal)(value.key)) or value


def _number(pattern: str, make: Callable[[str], object]) -> Callable[[str], Value | None]:
    form = re.compile(pattern, re.ASCII)
    return lambda text: Value("number", make(text)) if form.fullmatch(text) else None


def _truth(text: str) -> Value | None:
    return Value("truth", text in ("true", "1")) if text in ("true", "1", "false", "0") else None


def _moment(text: str) -> Value | None:
    """Seconds in UTC. A year, month or day is its first instant."""
    if not (match := _MOMENT.fullmatch(text)):
        return None
    year, month, day, hour, minute, second, sign, *zone = match.groups("")
    try:
        days = day_of(int(year), int(month or 1), int(day or 1))
    except ValueError:
        return None
    offset = int(f"{sign}1") * (int(zone[0]) * 60 + int(zone[1])) if sign else 0
    minutes = (days * 24 + int(hour or 0)) * 60 + int(minute or 0) - offset
    return Value("moment", minutes * 60 + Decimal(second or 0))


_READERS = {
    v.term(f"xsd:{name}"): read
    for names, read in {
        _INTEGERS: _number(r"[+-]?\d+", Decimal),
        "decimal": _number(_DECIMAL, Decimal),
        "double float": _number(rf"{_DECIMAL}(?:[eE][+-]?\d+)?|[+-]?INF|NaN", float),
        "boolean": _truth,
        "date dateTime dateTimeStamp gYear gYearMonth": _moment,
    }.items()
    for name in names.split()
}

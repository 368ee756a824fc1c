"""A query's rows, gathered, and their spellings as a table, JSON and CSV."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from evostudio.errors import InputError
from evostudio.files.delimited import spell as csv_text
from evostudio.query.answers import Answer, Value
from evostudio.rdf.terms import Term, is_iri, is_literal, split_literal
from evostudio.time.days import format_day
from evostudio.time.element import Element
from evostudio.time.wording import in_words
from evostudio.wording import counted

FORMATS = ("table", "json", "csv")
_WIDEST = 60


@dataclass(frozen=True)
class Row:
    """`values` are as in the JSON form: N-Triples terms, lists of members, and lists of periods."""

    cost: float
    values: dict[str, Any]


@dataclass(frozen=True)
class Result:
    """`complete` is false if there are more rows than were asked for."""

    columns: list[str]
    complete: bool
    _answers: list[Answer] = field(repr=False)
    _labels: Mapping[Term, str] = field(repr=False)

    @property
    def rows(self) -> list[Row]:
        return [
            Row(tidy(answer.cost), {name: _plain(value) for name, value in answer.values.items()})
            for answer in self._answers
        ]

    def render(self, format: str = "table") -> str:
        if format not in FORMATS:
            raise InputError(f"“{format}” is not a format; choose from {', '.join(FORMATS)}")
        if format == "json":
            rows = ",\n".join(f"  {_json(vars(row))}" for row in self.rows)
            head = f'"columns": {_json(self.columns)}, "complete": {_json(self.complete)}'
            return f'{{{head}, "rows": [\n{rows}\n]}}\n'
        spell = _cell if format == "csv" else lambda value: labelled(value, self._labels)
        lines = [["cost", *self.columns]]
        for answer in self._answers:
            cells = (spell(answer.values[c]) if c in answer.values else "" for c in self.columns)
            lines.append([str(tidy(answer.cost)), *cells])
        return (
            csv_text(lines, trim=False).removeprefix("\ufeff")
            if format == "csv"
            else self._table(lines)
        )

    def _table(self, lines: list[list[str]]) -> str:
        widths = [min(max(map(len, column)), _WIDEST) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        text = "".join("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)
        more = "" if self.complete else ", and there are more"
        return f"{text}({counted(len(self._answers), 'row')}{more})\n"


def tidy(cost: float) -> float:
    """2 rather than 2.0, and 0.3 rather than 0.30000000000000004."""
    rounded = float(f"{cost:.12g}")
    return int(rounded) if rounded.is_integer() else rounded


def labelled(value: Value, labels: Mapping[Term, str]) -> str:
    """A value on one line, for people."""
    if isinstance(value, Element):
        return "; ".join(in_words(value, ["valid"]))
    if isinstance(value, tuple):
        return " + ".join(labelled(member, labels) for member in value)
    text = split_literal(value).text if is_literal(value) else labels.get(value, value)
    return " ".join(text.split())


def resources(answers: Iterable[Answer]) -> Iterator[Term]:
    """The IRIs among the values."""
    for answer in answers:
        for value in answer.values.values():
            if not isinstance(value, Element):
                yield from filter(is_iri, value if isinstance(value, tuple) else [value])


def _plain(value: Value) -> Any:
    if isinstance(value, Element):
        return [[None if d is None else format_day(d) for d in box[0]] for box in value.boxes(1)]
    return list(value) if isinstance(value, tuple) else value


def _cell(value: Value) -> str:
    if isinstance(value, Element):
        return " ".join("/".join(day or ".." for day in period) for period in _plain(value))
    if isinstance(value, tuple):
        return " ".join(map(_cell, value))
    return (
        split_literal(value).text if is_literal(value) else value[1:-1] if is_iri(value) else value
    )


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)

"""Turn the rows of the two tables into lifespans, statements and edges."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from urllib.parse import unquote

from evostudio.changes.evolution import PART_OF, Edge, EventKind, is_reserved, parse_weight
from evostudio.errors import InputError
from evostudio.evolution.tables.layout import CONCEPTS, EVENTS, Layout, Namer, Shape
from evostudio.files.table import Row, Table
from evostudio.progress import Progress, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, literal, local_name
from evostudio.releases.dates import AmbiguousDate, table_day
from evostudio.time.days import Day
from evostudio.time.element import Element

ALWAYS_WORD = "always"
"""As a start, it declares a lifespan that has neither bound."""
_NOTHING = frozenset(("", "-", "–", "—", "?", "na", "n/a", "null", "none", "nan", "unknown"))
_OPEN = _NOTHING | {ALWAYS_WORD, "now", "present", "ongoing", "uc"}
_TOTAL = re.compile(r"(?i)(?:grand )?(?:totals?|sum):?")
_SPOILT = re.compile(r"\d[.,]\d+E\+\d\d|#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|###+)")


@dataclass(frozen=True)
class Phase:
    """One row of the concepts table."""

    line: int
    concept: Term
    period: Element
    is_dated: bool
    facts: list[tuple[Term, Term]]


class Reader:
    def __init__(self, layout: Layout, namer: Namer) -> None:
        self._layout, self._namer = layout, namer
        self._day = cache(self._read_day)
        self._literal = cache(literal)
        self.headings: list[Triple] = []
        """Labels for the attributes whose header does not survive as a local name."""

    def phases(self, table: Table, progress: Progress = silent) -> dict[Term, list[Phase]]:
        """A concept may have several rows, for periods that do not overlap."""
        places = self._layout.places(table, CONCEPTS)
        texts = dict.fromkeys(places["label"], v.LABEL) | self._attributes(table, places)
        found: dict[Term, list[Phase]] = defaultdict(list)
        for row, cells in self._rows(table, CONCEPTS, progress):
            try:
                if row is table.rows[-1] and _is_total(cells, row):
                    raise InputError(
                        "this looks like a row of totals; delete it, or give it a label"
                    )
                wholes = [row.values[i] for i in places["part_of"] if row.values[i]]
                facts = [(PART_OF, self._concept(whole, "part_of")) for whole in wholes]
                facts += [
                    (p, self._literal(row.values[i])) for i, p in texts.items() if row.values[i]
                ]
                phase = Phase(
                    row.line, self._concept(cells["id"], "id"), *self._period(cells), facts
                )
                for other in found[phase.concept]:
                    if other.period & phase.period and (other.period, other.facts) != (
                        phase.period,
                        facts,
                    ):
                        raise InputError(f"the id {cells['id']} is on line {other.line} too")
                found[phase.concept].append(phase)
            except InputError as error:
                raise error.within(table.source, row.line) from error
        return dict(found)

    def edges(self, table: Table, progress: Progress = silent) -> dict[Edge, int]:
        """Each edge, with the line that first gives it."""
        found: dict[Edge, int] = {}
        for row, cells in self._rows(table, EVENTS, progress):
            try:
                source, target = (self._concept(cells[role], role) for role in EVENTS.required)
                day, weight = self._day(cells["date"]), _weight(cells["weight"])
                found.setdefault(Edge(source, _kind(cells["term"]), target, day, weight), row.line)
            except InputError as error:
                raise error.within(table.source, row.line) from error
        return found

    def _rows(
        self, table: Table, shape: Shape, progress: Progress
    ) -> Iterator[tuple[Row, dict[str, str]]]:
        places = self._layout.places(table, shape).items()
        for index, row in enumerate(table.rows):
            if index % 2000 == 0:
                progress(index / len(table.rows), f"Reading the {shape.name}")
            yield row, {role: row.values[at[0]] if at else "" for role, at in places}

    def _attributes(self, table: Table, places: dict[str, list[int]]) -> dict[int, Term]:
        spare = self._layout.spare(table, places)
        try:
            return {index: self._attribute(header, index) for index, header in spare.items()}
        except InputError as error:
            raise error.within(table.source, table.line) from error

    def _attribute(self, header: str, index: int) -> Term:
        if not header:
            raise InputError(f"column {index + 1} has values but no header; name or delete it")
        term = self._namer.term(header)
        if is_reserved(term):
            raise InputError(f"the column {header} is in the reserved evo: namespace")
        is_ours = term.startswith(self._namer.namespace, 1) and ":" not in header
        name = " ".join((header if is_ours else unquote(local_name(term))).split())
        if name != local_name(term):
            self.headings.append((term, v.LABEL, literal(name)))
        return term

    def _concept(self, text: str, role: str) -> Term:
        if not text:
            raise InputError(f"the cell for “{role}” is empty")
        if _SPOILT.fullmatch(text):
            raise InputError(f"“{text}” is what a spreadsheet left of an id; format it as text")
        return self._namer.term(text)

    def _period(self, cells: dict[str, str]) -> tuple[Element, bool]:
        start, end = self._day(cells["start"]), self._day(cells["end"])
        if start is not None and end is not None and end <= start:
            raise InputError(
                f"the end {cells['end']} is not after the start {cells['start']}; "
                "the end is the first day that the concept no longer exists"
            )
        is_dated = (start, end) != (None, None) or cells["start"].casefold() == ALWAYS_WORD
        return Element.box((start, end)), is_dated

    def _read_day(self, text: str) -> Day | None:
        try:
            return None if text.casefold() in _OPEN else table_day(text, self._layout.dates)
        except AmbiguousDate as error:
            raise InputError(
                f"{error.cause}, or choose how to read dates ({error.remedy})"
            ) from error


def _is_total(cells: dict[str, str], row: Row) -> bool:
    undescribed = not any(cells[role] for role in CONCEPTS.optional)
    has_sums = any(value[:1].isdigit() for value in row.values)
    return undescribed and has_sums and bool(_TOTAL.fullmatch(cells["id"]))


def _kind(text: str) -> EventKind:
    try:
        return EventKind(text.casefold().removeprefix("evo:") or EventKind.BECOMES)
    except ValueError as error:
        raise InputError(f"the term “{text}” is not one of {', '.join(EventKind)}") from error


def _weight(text: str) -> float:
    if text.casefold() in _NOTHING:
        return 1.0
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"the comma in the weight “{text}” could mark thousands or decimals")
    return parse_weight(re.sub(r"^(\d*),(\d+)$", r"\1.\2", text))

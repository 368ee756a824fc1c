"""Answer an evolution-aware query."""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.progress import Progress
from evostudio.query.answers import Answer, Answers, Setting, Value
from evostudio.query.aware.base import Base
from evostudio.query.aware.joining import Joiner
from evostudio.query.aware.links import Row
from evostudio.query.aware.reading import read_query
from evostudio.query.aware.syntax import Query, has_union, least_cost
from evostudio.query.aware.trails import explain

_CHUNK = 500
"""Rows are sorted so many at a time while they stream, so that a short list is sorted whole."""


def prepare(text: str, setting: Setting) -> Answers:
    """Bad text and unknown names are refused at once; the search waits for the first row."""
    query = read_query(text, setting.snapshot)
    return Answers([name[1:] for name in query.columns], _answers(query, setting))


def _answers(query: Query, setting: Setting) -> Iterator[Answer]:
    for row in _ranked(query, Base(setting, query.constants), setting.progress):
        values: dict[str, Value] = {n[1:]: row.values[n] for n in query.columns if n in row.values}
        yield Answer(row.cost, values, row.time or None, explain(row.trails))


def _ranked(query: Query, base: Base, progress: Progress) -> Iterator[Row]:
    """One row for each choice of the columns: the cheapest, with the time of them all.

    A row need not wait for the end of the search if none can be cheaper, and none equal to it.
    """
    pattern, least = query.pattern, least_cost(query.pattern)
    distinct = pattern.variables <= set(query.columns) and not has_union(pattern)
    ready: dict[tuple[str, ...], Row] = {}
    best: dict[tuple[str, ...], Row] = {}
    for row in base.ticking(Joiner(base).stream(pattern, {})):
        key = tuple(str(row.values.get(name, "")) for name in query.columns)
        if other := best.get(key):
            row = (row if row.cost < other.cost else other)._replace(time=row.time | other.time)
        (ready if distinct and row.cost == least else best)[key] = row
        if len(ready) == _CHUNK:
            yield from map(ready.pop, sorted(ready))
    best |= ready
    for index, key in enumerate(sorted(best, key=lambda key: (best[key].cost, key))):
        if not index % 64:
            progress(index / len(best), "Listing the answers")
        yield best[key]

"""Answer an evolution-aware query."""

from __future__ import annotations

from collections.abc import Iterator

from evostudio.query.answers import Answer, Answers, Setting, Value
from evostudio.query.aware.base import Base
from evostudio.query.aware.joining import Joiner
from evostudio.query.aware.links import Row
from evostudio.query.aware.reading import read_query
from evostudio.query.aware.syntax import Query
from evostudio.query.aware.trails import explain


def prepare(text: str, setting: Setting) -> Answers:
    """Bad text and unknown names are refused at once; the search waits for the first row."""
    query = read_query(text, setting.snapshot)
    return Answers([name[1:] for name in query.columns], _answers(query, setting))


def _answers(query: Query, setting: Setting) -> Iterator[Answer]:
    # A row's time unites all of its paths, so even the cheapest row needs the whole search.
    ranked = _ranked(query, Base(setting, query.constants))
    for index, row in enumerate(ranked):
        if not index % 64:
            setting.progress(index / len(ranked), "Listing the answers")
        values: dict[str, Value] = {n[1:]: row.values[n] for n in query.columns if n in row.values}
        yield Answer(row.cost, values, row.time or None, explain(row.trails))


def _ranked(query: Query, base: Base) -> list[Row]:
    """One row for each choice of the columns: the cheapest, with the time of them all."""
    best: dict[tuple[str, ...], Row] = {}
    for row in Joiner(base).rows(query.pattern, {}):
        base.tick()
        key = tuple(str(row.values.get(name, "")) for name in query.columns)
        if other := best.get(key):
            row = (row if row.cost < other.cost else other)._replace(time=row.time | other.time)
        best[key] = row
    return [best[key] for key in sorted(best, key=lambda key: (best[key].cost, key))]

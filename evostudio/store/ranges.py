"""The operations of a run of commits, raw or reduced, a page at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf.terms import Term
from evostudio.store.commits import known_as
from evostudio.store.connection import array
from evostudio.store.store import Store
from evostudio.time.element import NEVER, Element

Entry = tuple[bool, int, Element]
"""An operation whose triple is still a row number, which makes a million of them cheap."""

_CHUNK = 20_000


@dataclass(frozen=True)
class Range:
    """Commits `first` to `last`, both included; with `entity`, only what mentions it."""

    first: int
    last: int
    entity: Term | None = None

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise InputError(f"commit {self.first} comes after commit {self.last}")


def count(store: Store, span: Range) -> int:
    if span.entity:
        return sum(1 for _ in raw(store, span))
    sql = """select total((select max(position) + 1 from operations where commit_id = id))
             from commits where id between ? and ?"""
    return int(store.connection.value(sql, span.first, span.last))


def raw(store: Store, span: Range) -> Iterator[Entry]:
    about, values = "", []
    if span.entity:
        uses = (
            f"select t.id from json_each(?3) cross join triples t on {end} = value" for end in "spo"
        )
        about = f"and +triple in ({' union all '.join(uses)})"
        values = [array(store.terms.ids(known_as(store, span.entity)).values())]
    rows = store.connection.stream(
        f"""select adds, triple, region from operations where commit_id between ?1 and ?2 {about}
            order by commit_id, position""",
        span.first,
        span.last,
        *values,
    )
    return ((bool(adds), triple, store.times[region]) for adds, triple, region in rows)


def reduced(
    store: Store, span: Range, net: bool = False, progress: Progress = silent
) -> list[Entry]:
    """REDUCE. With `net`, over the version before the range: what changed back is left out."""
    sides: tuple[dict[int, Element], ...] = ({}, {})
    entries = raw(store, span)
    with collector_paused():
        while chunk := list(islice(entries, _CHUNK)):
            progress(0, "Reducing")
            for adds, triple, region in chunk:
                same, other = sides[adds], sides[not adds]
                # Logged operations always had an effect, so where two meet, they cancel.
                opposed = other.get(triple, NEVER)
                fresh = region - opposed if net else region
                same[triple] = same[triple] | fresh if triple in same else fresh
                if opposed:
                    other[triple] = opposed - region
        return [(bool(a), t, region) for a in (0, 1) for t, region in sides[a].items() if region]


def spelled(store: Store, entries: Sequence[Entry]) -> list[Operation]:
    rows = store.connection.rows(
        """select t.id, s.text, p.text, o.text from json_each(?)
           cross join triples t on t.id = value
           join terms s on s.id = t.s join terms p on p.id = t.p join terms o on o.id = t.o""",
        array({entry[1] for entry in entries}),
    )
    triples = {row[0]: row[1:] for row in rows}
    return [Operation(adds, triples[triple], region) for adds, triple, region in entries]

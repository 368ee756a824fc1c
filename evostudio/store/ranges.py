"""The operations of a run of commits, raw or reduced, a page at a time."""

from __future__ import annotations

from array import array as Array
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

_Outcome = tuple[Element, Element]
"""Where a triple is left deleted, and where added."""

_UNTOUCHED = 0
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
    return (
        (bool(adds), triple, store.times[region]) for adds, triple, region in _rows(store, span)
    )


def reduced(
    store: Store, span: Range, net: bool = False, progress: Progress = silent
) -> list[Entry]:
    """REDUCE. With `net`, over the version before the range: what changed back is left out."""
    steps, touched = _Steps(store, net), []
    with store.connection.reading(), collector_paused():
        # Four bytes for each triple stay in the processor's cache, which a dictionary outgrows.
        states = Array("I", [_UNTOUCHED]) * store.connection.next_id("triples")
        rows = _rows(store, span)
        while chunk := list(islice(rows, _CHUNK)):
            progress(0, "Reducing")
            for adds, triple, region in chunk:
                state = states[triple]
                if state == _UNTOUCHED:
                    touched.append(triple)
                states[triple] = steps[state, adds, region]
        return [
            (side, triple, left)
            for side in (False, True)
            for triple in touched
            if (left := steps.outcomes[states[triple]][side])
        ]


def spelled(store: Store, entries: Sequence[Entry]) -> list[Operation]:
    with collector_paused():
        rows = store.connection.stream(
            """select t.id, s.text, p.text, o.text from json_each(?)
               cross join triples t on t.id = value
               join terms s on s.id = t.s join terms p on p.id = t.p join terms o on o.id = t.o""",
            array(sorted({entry[1] for entry in entries})),
        )
        triples = {row[0]: row[1:] for row in rows}
        return [Operation(adds, triples[triple], region) for adds, triple, region in entries]


def _rows(store: Store, span: Range) -> Iterator[tuple[int, int, int]]:
    about, values = "", []
    if span.entity:
        uses = (
            f"select t.id from json_each(?3) cross join triples t on {end} = value" for end in "spo"
        )
        about = f"and +triple in ({' union all '.join(uses)})"
        values = [array(store.terms.ids(known_as(store, span.entity)).values())]
    return store.connection.stream(
        f"""select adds, triple, region from operations where commit_id between ?1 and ?2 {about}
            order by commit_id, position""",
        span.first,
        span.last,
        *values,
    )


class _Steps(dict[tuple[int, int, int], int]):
    """A triple's next state, from its state and an operation's `adds` and region.

    A state is a place in `outcomes`. Most triples share a few, so a step is worked out once.
    """

    def __init__(self, store: Store, net: bool) -> None:
        self._times, self._net = store.times, net
        self.outcomes: list[_Outcome] = [(NEVER, NEVER)]
        self._states: dict[_Outcome, int] = {}

    def __missing__(self, step: tuple[int, int, int]) -> int:
        state, adds, time = step
        same, other = self.outcomes[state][adds], self.outcomes[state][not adds]
        region = self._times[time]
        # Logged operations always had an effect, so where two meet, they cancel.
        same |= region - other if self._net else region
        outcome = (other - region, same) if adds else (same, other - region)
        if outcome not in self._states:
            self._states[outcome] = len(self.outcomes)
            self.outcomes.append(outcome)
        self[step] = self._states[outcome]
        return self[step]

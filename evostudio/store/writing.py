"""Apply one commit's operations to the tables.

A triple's stamp is an element whose first dimension is the commit number and whose others are
valid time. A commit continues the stamps that it changes, and logs each operation cut down to
the region where it had an effect, so that its inverse restores exactly that.

Operations come in long runs that have the same effect, so each step works on a run at a time.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, groupby, islice, repeat
from operator import itemgetter

from evostudio.changes.evolution import is_reserved
from evostudio.changes.operations import Operation
from evostudio.progress import Progress
from evostudio.rdf.terms import Term, Triple
from evostudio.store import sizes
from evostudio.store.connection import Connection, array
from evostudio.store.interning import Terms, Times
from evostudio.time.element import NEVER, Element

_BATCH = 20_000


@dataclass(frozen=True, slots=True)
class Change:
    """Triples that a commit changed alike, with their stamp's number before (0: none) and after."""

    before: int
    after: int
    triples: list[Triple]
    rows: Sequence[int]
    reserved: list[Triple]
    """Those of `triples` that are evolution edges or lifespans."""


@dataclass(frozen=True)
class Written:
    changes: list[Change]
    term_ids: dict[Term, int]
    first_new_term: int
    """Terms from this number on occur in no triple but those of `changes`."""
    added: int
    removed: int


class Writer:
    def __init__(self, connection: Connection, terms: Terms, times: Times, commit: int) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self._commit = commit
        self._first_new = connection.next_id("triples")
        self._position = 0
        # Each triple has a place in `_valid`. Stored ones come first, and have a row and a stamp.
        self._places: dict[Triple, int] = {}
        self._valid: list[Element] = []
        self._rows: list[int] = []
        self._stamps: list[int] = []

    def write(self, operations: Sequence[Operation], progress: Progress) -> Written:
        progress(0, "Comparing")
        ids = self._load(operations) if self._first_new > 1 else {}
        for (adds, region), run in groupby(operations, itemgetter(0, 2)):
            for triples in _batches(map(itemgetter(1), run)) if region else ():
                self._apply(adds, self._places_of(triples, adds), region)
        changes = list(self._changes())
        progress(0.3, "Saving")
        first_new_term = self._connection.next_id("terms")
        ids = self._insert([change for change in changes if not change.before], ids)
        progress(0.9, "Saving")
        self._connection.run_many(
            "update triples set stamp = ? where id = ?",
            ((change.after, row) for change in changes if change.before for row in change.rows),
        )
        self._recount(changes)
        sizes.record(self._connection, self._times, self._commit, self._effects(changes))
        return Written(changes, ids, first_new_term, *self._totals(changes))

    def _load(self, operations: Sequence[Operation]) -> dict[Term, int]:
        """Read the state of those triples that are stored, and return their terms' numbers."""
        ids = self._terms.ids(set(chain.from_iterable(map(itemgetter(1), operations))))
        triples = map(itemgetter(1), operations)
        known = list({t for t in triples if t[0] in ids and t[2] in ids and t[1] in ids})
        rows = self._connection.lookup(
            "select id, wanted.column1, stamp from wanted cross join triples "
            "on s = wanted.column2 and p = wanted.column3 and o = wanted.column4",
            [(index, ids[s], ids[p], ids[o]) for index, (s, p, o) in enumerate(known)],
        )
        valid = cache(lambda stamp: self._times[stamp].section(self._commit))
        for row, index, stamp in sorted(rows):
            self._places[known[index]] = len(self._rows)
            self._rows.append(row)
            self._stamps.append(stamp)
            self._valid.append(valid(stamp))
        return ids

    def _places_of(self, triples: list[Triple], create: bool) -> Iterable[int]:
        """The distinct places of `triples`. New ones get the next free place, or none."""
        places = self._places
        if not create:
            return {places[triple]: None for triple in triples if triple in places}
        found = {places.setdefault(triple, len(places)): None for triple in triples}
        self._valid += repeat(NEVER, len(places) - len(self._valid))
        return found

    def _apply(self, adds: bool, places: Iterable[int], region: Element) -> None:
        states, rows = self._valid, self._rows
        stored, offset = len(rows), self._first_new - len(rows)
        for valid, run in groupby(places, states.__getitem__):
            result = valid | region if adds else valid - region
            if result != valid:
                alike = list(run)
                for place in alike:
                    states[place] = result
                numbers = [rows[place] if place < stored else offset + place for place in alike]
                self._log(adds, numbers, result ^ valid)

    def _log(self, adds: bool, rows: list[int], effect: Element) -> None:
        sql = "insert into operations select ?, ? + key, ?, value, ? from json_each(?)"
        region = self._times.id(effect)
        self._connection.run(sql, self._commit, self._position, adds, region, array(rows))
        self._position += len(rows)

    def _changes(self) -> Iterator[Change]:
        triples, offset = list(self._places), self._first_new - len(self._rows)
        self._places.clear()  # The largest thing that an import holds, and of no further use.
        stamps = chain(self._stamps, repeat(0))
        end = 0
        for (before, valid), run in groupby(zip(stamps, self._valid, strict=False)):
            start, end = end, end + sum(1 for _ in run)
            after = self._times.id(self._stamp(before).continued(self._commit, valid))
            if after != before:
                alike = triples[start:end]
                special = set(filter(is_reserved, set(map(itemgetter(1), alike))))
                reserved = [triple for triple in alike if triple[1] in special] if special else []
                rows = self._rows[start:end] if before else range(offset + start, offset + end)
                yield Change(before, after, alike, rows, reserved)

    def _stamp(self, number: int) -> Element:
        return self._times[number] if number else NEVER

    def _insert(self, new: list[Change], known: dict[Term, int]) -> dict[Term, int]:
        """Store new triples, whose rows follow the last, and return all the terms' numbers."""
        triples = chain.from_iterable(change.triples for change in new)
        stamps = chain.from_iterable(repeat(change.after, len(change.rows)) for change in new)
        numbers, ids = self._terms.intern(chain.from_iterable(triples), known)
        with self._connection.loading("triples", len(numbers) // 3):
            for start in range(0, len(numbers), 3 * _BATCH):
                batch = numbers[start : start + 3 * _BATCH]
                values = [0] * (len(batch) // 3 * 4)
                for column in range(3):
                    values[column::4] = batch[column::3]
                values[3::4] = islice(stamps, _BATCH)
                self._connection.insert("triples (s, p, o, stamp)", 4, values)
        return ids

    def _recount(self, changes: list[Change]) -> None:
        counts: Counter[int] = Counter()
        reserved: Counter[int] = Counter()
        for change in changes:
            for stamp, sign in ((change.before, -1), (change.after, 1)):
                counts[stamp] += sign * len(change.rows)
                reserved[stamp] += sign * len(change.reserved)
        del counts[0]
        self._connection.run_many(
            "insert into stamp_sizes values (?, ?, ?) on conflict do update "
            "set triples = triples + excluded.triples, reserved = reserved + excluded.reserved",
            [(stamp, size, reserved[stamp]) for stamp, size in counts.items()],
        )
        self._connection.run_many(
            "delete from stamp_sizes where stamp = ? and triples = 0", [(s,) for s in counts]
        )

    def _effects(self, changes: list[Change]) -> Iterator[tuple[Element, int]]:
        """The regions over which the snapshots grow or shrink, and by how much."""
        for change in changes:
            old, new = (self._stamp(n).section(self._commit) for n in (change.before, change.after))
            size = len(change.rows) - len(change.reserved)
            yield from ((new - old, size), (old - new, -size))

    def _totals(self, changes: list[Change]) -> tuple[int, int]:
        """How many triples gained time, and how many lost some."""
        added = removed = 0
        for change in changes:
            old, new = (self._stamp(n).section(self._commit) for n in (change.before, change.after))
            added += len(change.rows) if new - old else 0
            removed += len(change.rows) if old - new else 0
        return added, removed


def _batches(triples: Iterator[Triple]) -> Iterator[list[Triple]]:
    """Short lists keep the work within the processor's cache, and its by-products small."""
    while batch := list(islice(triples, _BATCH)):
        yield batch

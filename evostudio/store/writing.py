"""Apply one commit's operations to the tables.

A triple's stamp is an element whose first dimension is the commit number and whose others are
valid time. A commit continues the stamps that it changes, and logs each operation cut down to
the region where it had an effect, so that its inverse restores exactly that.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain

from evostudio.changes.operations import Operation
from evostudio.progress import Progress
from evostudio.rdf.terms import Term, Triple
from evostudio.store.connection import Connection
from evostudio.store.interning import Terms, Times
from evostudio.time.element import NEVER, Element


@dataclass(slots=True)
class Change:
    """A triple that a commit touched, with the numbers of its stamp before (0: none) and after."""

    id: int
    triple: Triple
    before: int
    after: int
    valid: Element


@dataclass
class Written:
    changes: list[Change]
    term_ids: dict[Term, int]
    added: int
    removed: int


class Writer:
    def __init__(self, connection: Connection, terms: Terms, times: Times, commit: int) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self._commit = commit
        self._first_new = connection.next_id("triples")

    def write(self, operations: Sequence[Operation], progress: Progress) -> Written:
        progress(0, "Comparing")
        triples = [operation.triple for operation in operations]
        ids = self._terms.ids(set(chain.from_iterable(triples))) if self._first_new > 1 else {}
        changes = self._stored(triples, ids)
        log = self._run(operations, changes)
        added, removed = self._restamp(list(changes.values()))
        progress(0.2, "Saving")
        new = [change for change in changes.values() if not change.before]
        used = dict.fromkeys(chain.from_iterable([change.triple for change in new]))
        ids |= self._terms.add([term for term in used if term not in ids])
        progress(0.4, "Saving")
        self._insert(new, ids)
        changed = [change for change in changes.values() if change.before != change.after]
        self._connection.run_many(
            "update triples set stamp = ? where id = ?",
            [(change.after, change.id) for change in changed if change.before],
        )
        progress(0.8, "Saving")
        self._connection.insert("operations", 5, log)
        self._recount(changed)
        return Written(changed, ids, added, removed)

    def _stored(self, triples: list[Triple], ids: dict[Term, int]) -> dict[Triple, Change]:
        known = [t for t in triples if t[0] in ids and t[2] in ids and t[1] in ids]
        rows = self._connection.lookup(
            "select wanted.column1, id, stamp from wanted cross join triples "
            "on s = wanted.column2 and p = wanted.column3 and o = wanted.column4",
            [(index, ids[s], ids[p], ids[o]) for index, (s, p, o) in enumerate(known)],
        )
        valid = cache(lambda stamp: self._times[stamp].section(self._commit))
        return {
            known[index]: Change(number, known[index], stamp, stamp, valid(stamp))
            for index, number, stamp in rows
        }

    def _run(self, operations: Sequence[Operation], changes: dict[Triple, Change]) -> list[int]:
        """Bring `changes` up to date, and return the rows of the log, flattened."""
        log: list[int] = []
        next_id, position = self._first_new, 0
        # Operations come in long runs that have the same effect.
        last: tuple[object, ...] = ()
        result, effect = NEVER, 0
        for adds, triple, region in operations:
            change = changes.get(triple)
            valid = change.valid if change else NEVER
            if (adds, valid, region) != last:
                last = (adds, valid, region)
                result = valid | region if adds else valid - region
                effect = self._times.id(result ^ valid) if result != valid else 0
            if not effect:
                continue
            if change:
                change.valid = result
            else:
                change = changes[triple] = Change(next_id, triple, 0, 0, result)
                next_id += 1
            log += (self._commit, position, int(adds), change.id, effect)
            position += 1
        return log

    def _restamp(self, changes: list[Change]) -> tuple[int, int]:
        """Give each change its new stamp, and count the triples that gained and lost time."""
        added = removed = 0
        last: tuple[object, ...] = ()
        after, gained, lost = 0, False, False
        for change in changes:
            if (change.before, change.valid) != last:
                last = (change.before, change.valid)
                stamp = self._times[change.before] if change.before else NEVER
                after = self._times.id(stamp.continued(self._commit, change.valid))
                old = stamp.section(self._commit)
                gained, lost = bool(change.valid - old), bool(old - change.valid)
            change.after = after
            added += gained
            removed += lost
        return added, removed

    def _insert(self, new: list[Change], ids: dict[Term, int]) -> None:
        values: list[int] = []
        for change in new:
            s, p, o = change.triple
            values += (change.id, ids[s], ids[p], ids[o], change.after)
        with self._connection.loading("triples", len(new)):
            self._connection.insert("triples", 5, values)

    def _recount(self, changed: list[Change]) -> None:
        sizes = Counter([change.after for change in changed])
        sizes.subtract(Counter([change.before for change in changed if change.before]))
        self._connection.run_many(
            "insert into stamp_sizes values (?, ?) "
            "on conflict do update set triples = triples + excluded.triples",
            sizes.items(),
        )
        self._connection.run_many(
            "delete from stamp_sizes where stamp = ? and triples = 0", [(s,) for s in sizes]
        )

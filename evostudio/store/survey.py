"""Facts about a whole project that can be read without scanning its triples."""

from __future__ import annotations

from evostudio.rdf.terms import Term
from evostudio.store.store import Store
from evostudio.time.days import Day


def predicates(store: Store) -> list[Term]:
    """Every predicate ever used, found by skipping through their index."""
    rows = store.connection.rows(
        """with recursive used(p) as (
               select min(p) from triples
               union all select (select min(p) from triples where p > used.p) from used where p
           ) select text from used cross join terms on terms.id = used.p"""
    )
    return [text for (text,) in rows]


class ChangeDays:
    """For each dimension, the days on which anything was ever said to start or end."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._days: dict[int, set[Day]] = {}
        self._read = 0

    def along(self, dimension: int) -> list[Day]:
        self._catch_up()
        return sorted(self._days.get(dimension, ()))

    def _catch_up(self) -> None:
        sql = "select stamp from stamp_sizes where stamp > ? order by stamp"
        for (stamp,) in self._store.connection.rows(sql, self._read):
            self._read = stamp
            for box in self._store.times[stamp].boxes():
                for dimension, interval in enumerate(box[1:]):
                    found = self._days.setdefault(dimension, set())
                    found.update(day for day in interval if day is not None)

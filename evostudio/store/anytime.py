"""The triples of every date at once."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from evostudio.rdf.terms import Term, Triple
from evostudio.store.snapshot import Snapshot


class AnyTime(Snapshot):
    """Like a snapshot, but holding whatever is valid at some time, as of the same commit."""

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__(snapshot.store, snapshot.version)
        times, commit = self.store.times, self.version.commit
        self._ever = cache(lambda stamp: bool(times[stamp].section(commit)))

    def holds(self, stamp: int) -> bool:
        return self._ever(stamp)

    def __len__(self) -> int:
        sizes = self.store.connection.rows("select stamp, triples - reserved from stamp_sizes")
        return sum(size for stamp, size in sizes if self.holds(stamp))

    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]:
        if s or p or o:
            return (triple for triple, _ in self.timed(s, p, o))
        return super().triples()

"""The triples that hold at one valid point and commit, read straight from the indexes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from operator import itemgetter

from evostudio.changes.evolution import is_reserved
from evostudio.progress import collector_paused
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple
from evostudio.store.connection import array
from evostudio.store.records import Version
from evostudio.store.sizes import size_at
from evostudio.store.store import TRIPLES, Store
from evostudio.time.days import format_day
from evostudio.time.element import Element, union


class Snapshot:
    """It never changes, since later commits only continue stamps past its own.

    It leaves out evolution edges and lifespans, unless their predicate is asked for.
    """

    def __init__(self, store: Store, version: Version | None = None) -> None:
        self.store = store
        self.version = version or store.latest()
        self._point = (self.version.commit, *self.version.point)

    def holds(self, stamp: int) -> bool:
        """Whether the stamp of that number covers this snapshot."""
        return self._point in self.store.times[stamp]

    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]:
        if s or p or o:
            held = (t for t, stamp in self.store.stamped(s, p, o) if self._point in stamp)
            return (triple for triple in held if p or not is_reserved(triple[1]))
        return self._everything()

    def objects(self, s: Term, p: Term) -> list[Term]:
        return [triple[2] for triple in self.triples(s, p)]

    def values(self, subjects: Iterable[Term], predicates: Iterable[Term]) -> list[Triple]:
        """The triples of many subjects in one read."""
        terms = self.store.terms
        rows = self.store.connection.rows(
            f"""{TRIPLES} where t.s in (select value from json_each(?))
                and +t.p in (select value from json_each(?))""",
            array(terms.ids(subjects).values()),
            array(terms.ids(predicates).values()),
        )
        return [(s, p, o) for s, p, o, stamp in rows if self.holds(stamp)]

    def timed(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[tuple[Triple, Element]]:
        """The matching triples of any date, with their valid time as of this commit."""
        return (row for row in self.recorded(s, p, o) if p or not is_reserved(row[0][1]))

    def recorded(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[tuple[Triple, Element]]:
        """Like `timed`, with evolution edges and lifespans."""
        for triple, stamp in self.store.stamped(s, p, o):
            if valid := stamp.section(self.version.commit):
                yield triple, valid

    def validity(self, triple: Triple) -> Element:
        return union(valid for _, valid in self.timed(*triple))

    def __contains__(self, triple: Triple) -> bool:
        return any(self.triples(*triple))

    def __len__(self) -> int:
        return size_at(self.store.connection, self.store.times, self.version)

    def warnings(self) -> tuple[str, ...]:
        """A date before the first release is usually a slip."""
        day, releases = self.version.point[0], self.store.catalog.releases(self.version.commit)
        if not releases or releases[0].day <= day or len(self):
            return ()
        first = format_day(releases[0].day)
        return (f"nothing holds on {format_day(day)}; the first release is of {first}.",)

    @cached_property
    def prefixes(self) -> Prefixes:
        return Prefixes(self.store.catalog.prefixes(self.version))

    def _everything(self) -> Iterator[Triple]:
        connection = self.store.connection
        # One read transaction, or a commit between the two queries would hide its triples.
        with connection.reading(), collector_paused():
            stamps = [n for (n,) in connection.rows("select stamp from stamp_sizes")]
            sql = "select s, p, o from triples where stamp in (select value from json_each(?))"
            rows = connection.rows(sql, array(filter(self.holds, stamps)))
        text = self.store.terms.texts(set(chain.from_iterable(rows)))
        hidden = {p for p in set(map(itemgetter(1), rows)) if is_reserved(text[p])}
        return ((text[s], text[p], text[o]) for s, p, o in rows if p not in hidden)

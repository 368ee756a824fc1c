"""A snapshot with the ontologies that it imports laid under it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from evostudio.rdf.terms import Term, Triple
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import ALWAYS, Element


class WithImports(Snapshot):
    """For showing only. `imported` is a store of its own, with a commit named for each ontology."""

    def __init__(self, own: Snapshot, imported: Snapshot) -> None:
        super().__init__(own.store, own.version)
        self.own, self.imported = own, imported

    def source(self, triple: Triple) -> str:
        """The ontology that a triple comes from; empty if the project has it at this date."""
        store = self.imported.store
        stamps = [] if triple in self.own else [stamp for _, stamp in store.stamped(*triple)]
        return store.log.get(stamps[0].cuts[0]).message if stamps else ""

    def holds(self, stamp: int) -> bool:
        return self.own.holds(stamp)

    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]:
        others = (triple for triple in self.imported.triples(s, p, o) if triple not in self.own)
        return chain(self.own.triples(s, p, o), others)

    def values(self, subjects: Iterable[Term], predicates: Iterable[Term]) -> list[Triple]:
        wanted = list(subjects), list(predicates)
        return list(dict.fromkeys(self.own.values(*wanted) + self.imported.values(*wanted)))

    def recorded(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[tuple[Triple, Element]]:
        point = self.version.point
        for triple, valid in self.own.recorded(s, p, o):
            if point in valid or triple not in self.imported:
                yield triple, valid
        for triple in self.imported.triples(s, p, o):
            if point not in self.own.validity(triple):
                yield triple, ALWAYS

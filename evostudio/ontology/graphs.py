"""What the ontology view needs from a graph, and a graph in memory that provides it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Protocol

from evostudio.rdf.terms import Term, Triple


class Readable(Protocol):
    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]: ...

    def values(self, subjects: Iterable[Term], predicates: Iterable[Term]) -> list[Triple]: ...


class MemoryGraph:
    def __init__(self, triples: Iterable[Triple]) -> None:
        self._by_subject: dict[Term, list[Triple]] = defaultdict(list)
        self._by_object: dict[Term, list[Triple]] = defaultdict(list)
        self._all = list(triples)
        for triple in self._all:
            self._by_subject[triple[0]].append(triple)
            self._by_object[triple[2]].append(triple)

    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]:
        found = self._by_subject.get(s, ()) if s else self._by_object.get(o, ()) if o else self._all
        return (t for t in found if (not p or t[1] == p) and (not o or t[2] == o))

    def values(self, subjects: Iterable[Term], predicates: Iterable[Term]) -> list[Triple]:
        wanted = set(predicates)
        return [t for s in subjects for t in self._by_subject.get(s, ()) if t[1] in wanted]

"""A snapshot with operations applied in memory, so that one edit can build on another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from evostudio.changes.operations import Operation
from evostudio.rdf.terms import Term, Triple
from evostudio.store.anytime import AnyTime
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element, Point


class Draft(Snapshot):
    """Reads like its base, seen at `point` if one is given. Nothing is written to the store.

    Whatever goes to the store's own indexes, such as search and the outline, sees the base alone.
    """

    def __init__(self, base: Snapshot, point: Point | None = None) -> None:
        super().__init__(base.store, Version(point or base.version.point, base.version.commit))
        self._base = base
        self._before: dict[Triple, Element] = {}
        self._valid: dict[Triple, Element] = {}
        self._mentions: dict[tuple[int, Term], list[Triple]] = defaultdict(list)

    def apply(self, operations: Iterable[Operation]) -> None:
        for adds, triple, region in list(operations):
            if triple not in self._valid:
                self._before[triple] = self._valid[triple] = self._base.validity(triple)
                for place in enumerate(triple):
                    self._mentions[place].append(triple)
            valid = self._valid[triple]
            self._valid[triple] = valid | region if adds else valid - region

    def operations(self) -> list[Operation]:
        """Exactly what differs from the base: deletions, then additions."""
        states = [(triple, self._before[triple], valid) for triple, valid in self._valid.items()]
        lost = [Operation(False, triple, old - new) for triple, old, new in states]
        gained = [Operation(True, triple, new - old) for triple, old, new in states]
        return [operation for operation in lost + gained if operation.region]

    def recorded(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[tuple[Triple, Element]]:
        yield from (row for row in self._base.recorded(s, p, o) if row[0] not in self._valid)
        bound = [(place, term) for place, term in enumerate((s, p, o)) if term]
        lists = [self._mentions.get(mention, []) for mention in bound]
        for triple in min(lists, key=len) if lists else self._valid:
            if self._valid[triple] and all(triple[place] == term for place, term in bound):
                yield triple, self._valid[triple]

    def validity(self, triple: Triple) -> Element:
        return self._valid[triple] if triple in self._valid else self._base.validity(triple)

    def triples(
        self, s: Term | None = None, p: Term | None = None, o: Term | None = None
    ) -> Iterator[Triple]:
        return (triple for triple, valid in self.timed(s, p, o) if self._shows(valid))

    def values(self, subjects: Iterable[Term], predicates: Iterable[Term]) -> list[Triple]:
        wanted = set(predicates)
        return [t for s in dict.fromkeys(subjects) for t in self.triples(s) if t[1] in wanted]

    def __len__(self) -> int:
        return sum(1 for _ in self.triples())

    def _shows(self, valid: Element) -> bool:
        return self.version.point in valid


class _AnyTimeDraft(Draft):
    def _shows(self, valid: Element) -> bool:
        return True


def any_time(snapshot: Snapshot) -> Snapshot:
    """The triples of every date at once, with a draft's pending operations."""
    return _AnyTimeDraft(snapshot) if isinstance(snapshot, Draft) else AnyTime(snapshot)

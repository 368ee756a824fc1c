"""Work out the operations that bring a file's graph into a project."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from evostudio.changes.operations import Operation, additions, deletions
from evostudio.rdf import blanks
from evostudio.rdf.terms import Triple, has_blank
from evostudio.store.holdings import Holdings, adoptions
from evostudio.store.records import Kind
from evostudio.store.store import Store
from evostudio.time.element import NEVER, Element, Point, partition, union


@dataclass
class Plan:
    operations: list[Operation] = field(default_factory=list)
    displaced: list[Operation] = field(default_factory=list)
    """The user's edits that the release disagrees with."""
    adopted: dict[Triple, Element] = field(default_factory=dict)
    """The user's edits that the release agrees with, which from now on are the release's own."""


class Planner:
    """Plans imports inside one transaction."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._holdings = Holdings(store)

    def release(self, triples: list[Triple], region: Element, at: Point, keep_edits: bool) -> Plan:
        """Make the ontology equal to `triples` over `region`, which holds the point `at`."""
        ordered = self._relabelled(triples, at)
        known = [stored for _, stored in self._holdings]
        wanted, plan = set(ordered if known else ()), Plan()
        edits = _Edits(self._store)
        for stamp, valid, stored in self._stored():
            self._compare(plan, stored, wanted, valid & region, region)
            for triple, edited in edits.within(stamp, stored, region):
                agreed = edited & valid if triple in wanted else edited - valid
                if agreed:
                    plan.adopted[triple] = agreed
                if edited - agreed:
                    plan.displaced.append(Operation(triple not in wanted, triple, edited - agreed))
        if known:
            new = wanted.difference(*known)
            ordered = [triple for triple in ordered if triple in new] if new else []
        plan.displaced.sort(key=_order)
        plan.operations.sort(key=_order)
        plan.operations += additions(ordered, region)
        if keep_edits and plan.displaced:
            plan.operations = self._sparing(plan.operations, plan.displaced)
        return plan

    def merge(self, triples: list[Triple], region: Element) -> list[Operation]:
        """Add `triples` over `region`. A blank node group that is already there is not repeated."""
        ground, groups = blanks.separate(triples)
        operations = additions(ground, region)
        if not groups:
            return operations
        times = {valid for _, valid, stored in self._stored() if any(map(has_blank, stored))}
        for piece in partition(region, times):
            _, known = blanks.separate(self._blank_triples(piece))
            taken = {node for group in known for node in group.nodes}
            operations += additions(blanks.flatten(blanks.match(groups, known, taken)), piece)
        return operations

    def _relabelled(self, triples: list[Triple], at: Point) -> list[Triple]:
        """The triples, with each blank node group labelled as its equal at that point is."""
        ground, groups = blanks.separate(triples)
        if not groups:
            return ground
        _, there = blanks.separate(self._blank_triples(Element.box(*((d, d + 1) for d in at))))
        return ground + blanks.flatten(blanks.match(groups, there))

    def _stored(self) -> Iterator[tuple[Element, Element, set[Triple]]]:
        head = self._store.log.head()
        return ((stamp, stamp.section(head), stored) for stamp, stored in self._holdings)

    def _blank_triples(self, region: Element) -> Iterator[Triple]:
        found = (stored for _, valid, stored in self._stored() if valid & region)
        return filter(has_blank, chain.from_iterable(found))

    @staticmethod
    def _compare(
        plan: Plan, stored: set[Triple], wanted: set[Triple], held: Element, region: Element
    ) -> None:
        if held:
            plan.operations += deletions(stored - wanted, held)
        if held != region:
            plan.operations += additions(stored & wanted, region - held)

    def _sparing(self, operations: list[Operation], edits: list[Operation]) -> list[Operation]:
        """The operations without what would undo `edits`, or leave half of an edited group."""
        spared: dict[Triple, Element] = defaultdict(lambda: NEVER)
        spared.update({edit.triple: edit.region for edit in edits})
        doomed = [operation.triple for operation in operations if not operation.adds]
        for group in blanks.connected(filter(has_blank, doomed)):
            kept = union(spared[triple] for triple in group)
            spared.update(dict.fromkeys(group, kept))
        clipped = (op._replace(region=op.region - spared[op.triple]) for op in operations)
        return [operation for operation in clipped if operation.region]


class _Edits:
    """Where a triple's state is owed to an edit, and not to the releases."""

    def __init__(self, store: Store) -> None:
        self._log = store.log
        self._adoptions = adoptions(store)
        self._releases = {release.commit for release in store.catalog.releases()}

    def within(
        self, stamp: Element, triples: set[Triple], region: Element
    ) -> Iterable[tuple[Triple, Element]]:
        if self._releases.issuperset(stamp.cuts):
            return ()
        usual = self._replay(stamp, {}) & region
        special = self._adoptions.keys() & triples
        found = [(triple, usual) for triple in triples - special] if usual else []
        return found + [(t, self._replay(stamp, self._adoptions[t]) & region) for t in special]

    def _replay(self, stamp: Element, adopted: dict[int, Element]) -> Element:
        edited = NEVER
        for commit in sorted({*stamp.cuts, *adopted}):
            changed = stamp.section(commit) ^ stamp.section(commit - 1)
            if commit in self._releases:
                edited -= changed | adopted.get(commit, NEVER)
            elif not self._stems_from_release(commit):
                edited ^= changed
        return edited

    def _stems_from_release(self, number: int) -> bool:
        commit = self._log.get(number)
        while commit.target:
            commit = self._log.get(commit.target)
        return commit.kind is Kind.RELEASE


def _order(operation: Operation) -> tuple[bool, Triple]:
    return operation.adds, operation.triple

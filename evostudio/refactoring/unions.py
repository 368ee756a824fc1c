"""Say of the parts of a split class, taken together, what a statement said of the class."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from evostudio.ontology.extents import Extent, unite
from evostudio.rdf import vocabulary as v
from evostudio.rdf.labelling import digest
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.refactoring.kinds import DATATYPE, kinds
from evostudio.refactoring.lists import owners
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import ALWAYS, Element

_UNION, _INTERSECTION, _ONE_OF, _DISJOINT_UNION, _MEMBERS, _EQUIVALENT, _COMPLEMENT = v.terms(
    "owl:unionOf owl:intersectionOf owl:oneOf owl:disjointUnionOf owl:members "
    "owl:equivalentClass owl:complementOf"
)
_ALL_DISJOINT = v.term("owl:AllDisjointClasses")
_TAKING_A_CLASS = (
    *v.terms("owl:someValuesFrom owl:allValuesFrom owl:onClass owl:onDataRange"),
    *(v.DOMAIN, v.RANGE, _EQUIVALENT, _COMPLEMENT),
    "<http://www.w3.org/2003/11/swrl#classPredicate>",
)
# Copies of a definition would make the parts one and the same class.
_DEFINING = (_EQUIVALENT, _UNION, _INTERSECTION, _ONE_OF, _DISJOINT_UNION, _COMPLEMENT)
PLACING = (v.SUBCLASS_OF, v.TYPE)


class Unions:
    def __init__(self, snapshot: Snapshot, source: Term) -> None:
        self._snapshot, self._source = snapshot, source
        datatype = DATATYPE in kinds(snapshot, source, ALWAYS)
        self._type = v.term("rdfs:Datatype") if datatype else v.CLASS

    def separates(self, head: Triple, extent: Extent) -> bool:
        """Whether the statement, once it lists the parts, makes them disjoint from each other."""
        cells = [(t[0], time) for t, time in extent.items() if t[1:] == (v.FIRST, self._source)]
        return any(self._list_kinds(head, *at) & {_ALL_DISJOINT, _DISJOINT_UNION} for at in cells)

    def rewrite(self, head: Triple, extent: Extent, parts: Sequence[Term], apart: bool) -> Extent:
        """The source stays wherever no union can stand. Nothing is under two parts `apart`."""
        source, result = self._source, dict(extent)
        placed = head[1] in PLACING and (apart or is_blank(head[0]))
        as_object = head[2] == source and (placed or head[1] in _TAKING_A_CLASS)
        as_subject = head[0] == source and head[1] in _DEFINING
        for triple, time in extent.items():
            subject, predicate, value = triple
            if triple == head and (as_subject or as_object):
                del result[triple]
                node = self._union(result, head, parts, time)
                ends = node if as_subject else subject, node if as_object else value
                result[ends[0], predicate, ends[1]] = time
            elif value != source:
                continue
            elif predicate in (v.ANNOTATED_SOURCE, v.ANNOTATED_TARGET):
                if as_subject if predicate == v.ANNOTATED_SOURCE else as_object:
                    result[subject, predicate, _node(head, 0)] = result.pop(triple)
            else:
                lists = self._list_kinds(head, subject, time) if predicate == v.FIRST else set()
                if lists & {_UNION, _ONE_OF, _DISJOINT_UNION, _ALL_DISJOINT}:
                    _splice(result, triple, parts)
                elif _INTERSECTION in lists or predicate in _TAKING_A_CLASS:
                    del result[triple]
                    result[subject, predicate, self._union(result, triple, parts, time)] = time
        return result

    def _list_kinds(self, head: Triple, cell: Term, time: Element) -> set[Term]:
        """The properties that hold a cell's list; for a list of members, the axiom's type."""
        found = set()
        for (node, predicate, _), _ in owners(self._snapshot, cell, time):
            if predicate == _MEMBERS:
                found |= {triple[2] for triple, _ in self._snapshot.timed(node, v.TYPE)}
            else:
                found.add(head[1] if predicate == v.ANNOTATED_TARGET else predicate)
        return found

    def _union(self, extent: Extent, use: Triple, parts: Sequence[Term], time: Element) -> Term:
        node, *cells = (_node(use, index) for index in range(len(parts) + 1))
        triples = [(node, v.TYPE, self._type), (node, _UNION, cells[0]), *_chain(cells, parts)]
        unite(extent, dict.fromkeys([*triples, (cells[-1], v.REST, v.NIL)], time))
        return node


def _splice(extent: Extent, member: Triple, parts: Sequence[Term]) -> None:
    """Put all the parts in a list, in the place of one member."""
    time = extent.pop(member)
    cells = [member[0], *(_node(member, index) for index in range(1, len(parts)))]
    for rest in [triple for triple in extent if triple[:2] == (member[0], v.REST)]:
        held = extent.pop(rest)
        unite(extent, {rest: held - time, (cells[-1], v.REST, rest[2]): held & time})
    unite(extent, dict.fromkeys(_chain(cells, parts), time))


def _chain(cells: Sequence[Term], members: Sequence[Term]) -> list[Triple]:
    firsts = [(cell, v.FIRST, member) for cell, member in zip(cells, members, strict=True)]
    return firsts + [(cell, v.REST, rest) for cell, rest in pairwise(cells)]


def _node(use: Triple, index: int) -> Term:
    return f"_:b{digest(' '.join(use))[:20]}n{index}"

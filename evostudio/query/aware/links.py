"""Match one pattern, from whichever of its ends is known."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from itertools import product
from typing import NamedTuple

from evostudio.query.aware.anchors import EVERYTHING, Anchors, outermost, pinned, waist
from evostudio.query.aware.base import MANY, Base
from evostudio.query.aware.syntax import TERMS, Link, Path, term_variables
from evostudio.query.aware.trails import Trail
from evostudio.query.aware.walking import Match, Terms, Walker
from evostudio.query.terms import is_variable
from evostudio.rdf.terms import Term
from evostudio.time.element import Element

Binding = dict[Term, Term | Element]
_Found = Iterator[tuple[Iterable[tuple[Term, Term]], Match]]


class Row(NamedTuple):
    values: Binding
    cost: int
    time: Element
    """When all of its patterns hold at once, which may be never."""
    trails: tuple[Trail, ...]


class Links:
    def __init__(self, base: Base) -> None:
        self._base, self._walker = base, Walker(base)
        self._anchors = Anchors(base, self._walker)

    def size(self, link: Link, known: Set[Term]) -> int:
        """A guess at the work for one row that binds the `known` variables."""
        ends = (link.source, link.target)
        if not known.isdisjoint(ends):
            return 0
        sizes = [self._base.degree(end) for end in ends if not is_variable(end)]
        if isinstance(link.path, str):
            return min([*sizes, MANY if link.path in known else EVERYTHING]) + 1
        return min([*sizes, self._anchors.size(link.path)]) + 1

    def rows(self, link: Link, given: Binding) -> Iterator[Row]:
        """The rows that agree with `given`."""
        if isinstance(link.path, str):
            found = self._triples((link.source, link.path, link.target), given)
        else:
            found = self._paths(link, link.path, given)
        for pairs, (cost, time, trail) in found:
            self._base.tick()
            values: Binding = {}
            bound: list[tuple[Term, Term | Element]] = [*pairs]
            bound += [(link.time, time)] if link.time else []
            if all(
                values.setdefault(name, value) == value == given.get(name, value)
                for name, value in bound
                if is_variable(name)
            ):
                yield Row(values, cost, time, (trail,))

    def _triples(self, places: tuple[Term, Term, Term], given: Binding) -> _Found:
        for triple, time, _ in self._base.triples(*(_value(place, given) for place in places)):
            yield zip(places, triple, strict=True), Match(0, time, Trail(facts=(triple,)))

    def _paths(self, link: Link, path: Path, given: Binding) -> _Found:
        forward_effort = self._effort(link.source, path, False, given)
        backwards = self._effort(link.target, path, True, given) < forward_effort
        near, far = (link.target, link.source) if backwards else (link.source, link.target)
        start, goal = _value(near, given), _value(far, given)
        halves = None if start or pinned(path, backwards) else waist(path)
        for terms in _choices(path, given):
            if halves:
                for (source, target), match in self._walker.through(*halves, terms).items():
                    yield ((link.source, source), (link.target, target), *terms), match
                continue
            for node in [start] if start else self._anchors.candidates(path, backwards):
                matches = self._walker.matches(path, node, backwards, terms)
                wanted = node if far == near else goal
                for other in matches.keys() & {wanted} if wanted else matches:
                    yield ((near, node), (far, other), *terms), matches[other]

    def _effort(self, end: Term, path: Path, at_end: bool, given: Binding) -> float:
        """One search from a constant serves every row, so it wins unless it is a hub."""
        if constant := pinned(path, at_end) if is_variable(end) else end:
            return self._base.degree(constant)
        if end in given:
            return MANY - 0.5
        return MANY + 1 + self._anchors.size(outermost(path, at_end))


def _value(place: Term, given: Binding) -> Term | None:
    value = given.get(place) if is_variable(place) else place
    return value if isinstance(value, str) else None


def _choices(path: Path, given: Binding) -> Iterator[Terms]:
    options = (
        [(name, term) for term in TERMS.values() if given.get(name, term) == term]
        for name in term_variables(path)
    )
    return product(*options)

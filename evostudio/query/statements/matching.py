"""Match patterns at every point of time at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from evostudio.query.filters import Binding, Filter
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element

Solution = tuple[Binding, Element]


def is_open(term: Term) -> bool:
    """In a pattern, a blank node stands for anything, as a variable does."""
    return term[0] in "?_"


def filled(pattern: Triple, binding: Binding) -> Triple:
    s, p, o = pattern
    return binding.get(s, s), binding.get(p, p), binding.get(o, o)


def solutions(
    snapshot: Snapshot, patterns: Sequence[Triple], filters: Sequence[Filter], region: Element
) -> list[Solution]:
    """Each binding that passes the filters, with the part of `region` where all patterns hold."""
    found: list[Solution] = [({}, region)]
    waiting, untested = list(patterns), list(filters)
    bound: set[Term] = set()
    while True:
        for test in [test for test in untested if test.variables <= bound]:
            untested.remove(test)
            found = [solution for solution in found if test.passes(solution[0])]
        if not waiting or not found:
            return found
        pattern = max(waiting, key=lambda pattern: _promise(pattern, bound))
        waiting.remove(pattern)
        bound.update(filter(is_open, pattern))
        found = [longer for solution in found for longer in _extended(snapshot, pattern, solution)]


def _promise(pattern: Triple, bound: set[Term]) -> tuple[bool, bool, bool, bool]:
    """Joined patterns come first, which avoids products; then those with the narrowest index."""
    s, p, o = (term in bound or not is_open(term) for term in pattern)
    return not bound.isdisjoint(pattern), s, o and pattern[1] != v.TYPE, p


def _extended(snapshot: Snapshot, pattern: Triple, solution: Solution) -> Iterator[Solution]:
    binding, time = solution
    known = (binding.get(term) if is_open(term) else term for term in pattern)
    for triple, valid in snapshot.timed(*known):
        if shared := time & valid:
            longer = {
                **binding,
                **{a: b for a, b in zip(pattern, triple, strict=True) if is_open(a)},
            }
            if filled(pattern, longer) == triple:  # A variable may occur twice in one pattern.
                yield longer, shared

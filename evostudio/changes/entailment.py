"""Cons: subclass and subproperty are transitive, and a type is carried up the subclasses."""

from __future__ import annotations

from collections.abc import Mapping

from evostudio.rdf.terms import Term, Triple
from evostudio.rdf.vocabulary import SUBCLASS_OF, SUBPROPERTY_OF, TYPE
from evostudio.time.element import NEVER, Element

# After a first step along the key, any number of steps along the value imply a triple.
_ONWARD = {SUBCLASS_OF: SUBCLASS_OF, SUBPROPERTY_OF: SUBPROPERTY_OF, TYPE: SUBCLASS_OF}


class Premises:
    """Triples with their regions. Consequences are found on demand and never listed."""

    def __init__(self, triples: Mapping[Triple, Element]) -> None:
        self._triples = dict(triples)
        self._above: dict[tuple[Term, Term], list[Term]] = {}
        for s, p, o in triples:
            if p in _ONWARD:
                self._above.setdefault((s, p), []).append(o)

    def implied(self, triple: Triple, within: Element) -> Element:
        """The part of `within` where the triple is stated or follows."""
        subject, predicate, goal = triple
        found = self._triples.get(triple, NEVER) & within
        if found == within or predicate not in _ONWARD:
            return found
        reached: dict[Term, Element] = {}
        waiting = [(subject, predicate, within)]
        while waiting and reached.get(goal) != within:
            node, link, region = waiting.pop()
            for above in self._above.get((node, link), ()):
                before = reached.get(above, NEVER)
                if new := (region & self._triples[node, link, above]) - before:
                    reached[above] = before | new
                    waiting.append((above, _ONWARD[predicate], new))
        return reached.get(goal, NEVER)

    def thin(self, triple: Triple) -> Element:
        """Withdraw a stated triple wherever the others imply it. Returns where it stays."""
        region = self._triples[triple]
        self._triples[triple] = NEVER
        self._triples[triple] = region = region - self.implied(triple, region)
        return region

"""The conditions on statements: Definition 4 of Bykau et al., and part-of without cycles."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from evostudio.changes.evolution import lifespan_triple
from evostudio.evolution.checking.findings import Fix, Problem, redeclare, when
from evostudio.evolution.graph import Evolution, first_dimension
from evostudio.evolution.terms import declare
from evostudio.ontology import edits
from evostudio.ontology.description import AXIOM_TITLES
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri, split_literal
from evostudio.time.element import ALWAYS, NEVER, Element, union

_UPWARD = {v.TYPE: "class", v.SUBCLASS_OF: "superclass", v.SUBPROPERTY_OF: "superproperty"}
_BUILT_IN = {*_UPWARD, v.DOMAIN, v.RANGE, v.THING, v.CLASS, *v.terms("rdfs:Class rdf:Property")}


class StatementRules:
    def __init__(self, evolution: Evolution, labels: Labels) -> None:
        self._evolution, self._label = evolution, labels

    def of_lifespan(self, concept: Term) -> Iterator[Problem]:
        """Condition 1: the vocabulary itself exists at all times."""
        lifespan = self._evolution.declared(concept)
        if concept in _BUILT_IN and lifespan not in (None, ALWAYS):
            name = self._evolution.snapshot.prefixes.shorten(concept)
            fix = Fix("Remove the lifespan", lambda _: declare(concept, NEVER))
            message = f"{name} is built in and always exists, but it has been given a lifespan."
            yield Problem(
                "built-in-lifespan", message, (concept,), lifespan_triple(concept), None, (fix,)
            )

    def of_statement(self, triple: Triple, valid: Element) -> Iterator[Problem]:
        if valid:
            yield from self._within_lifespans(triple, first_dimension(valid))
            yield from self._within_parent(triple)
            if triple[1] in self._evolution.part_of:
                yield from self._no_cycle(triple, valid)

    def _within_lifespans(self, triple: Triple, valid: Element) -> Iterator[Problem]:
        """Condition 2: a statement holds only while its subject and its object exist."""
        lifespans = {end: self._evolution.declared(end) or ALWAYS for end in triple[::2]}
        short = {end: lifespan for end, lifespan in lifespans.items() if not valid <= lifespan}
        if not short:
            return
        outside = union(valid - lifespan for lifespan in short.values())
        clip = "Remove the statement" if outside == valid else "Clip the statement"
        fixes = [Fix(clip, partial(edits.remove, triple=triple, region=outside))]
        for end, lifespan in short.items():
            fixes += redeclare(f"Extend the lifespan of {self._label(end)}", end, lifespan | valid)
        lives = " and ".join(f"{self._label(e)} exists only {when(t)}" for e, t in short.items())
        message = f"“{self._spelled(triple)}” holds {when(valid)}, but {lives}."
        concepts = tuple(dict.fromkeys([*short, *filter(is_iri, triple[::2])]))
        yield Problem("outside-lifespan", message, concepts, triple, None, tuple(fixes))

    def _within_parent(self, triple: Triple) -> Iterator[Problem]:
        """Condition 3: nothing outlives its class, superclass or superproperty."""
        child, predicate, parent = triple
        if predicate not in _UPWARD:
            return
        inner, outer = self._evolution.declared(child), self._evolution.declared(parent)
        if inner and outer and not inner <= outer:
            a, b = self._label(child), self._label(parent)
            message = (
                f"{a} exists {when(inner)}, but its {_UPWARD[predicate]} {b} only {when(outer)}."
            )
            fixes = redeclare(f"Extend the lifespan of {b}", parent, inner | outer)
            fixes += redeclare(f"Clip the lifespan of {a}", child, inner & outer)
            yield Problem("outlives-parent", message, (child, parent), triple, None, fixes)

    def _no_cycle(self, triple: Triple, valid: Element) -> Iterator[Problem]:
        """Links that never all hold at once are no cycle."""
        part, _, whole = triple
        if part == whole or not (is_iri(part) and is_iri(whole)):
            return
        reached, work = {whole: valid}, [whole]
        for node in work:
            for (_, _, above), time in self._evolution.part_links(node, None):
                if fresh := (reached[node] & time) - reached.get(above, NEVER):
                    reached[above] = reached.get(above, NEVER) | fresh
                    work.append(above)
        if part in reached:
            a, b, during = self._label(part), self._label(whole), reached[part]
            message = (
                f"{a} is part of {b}, and {b} in turn of {a}, {when(first_dimension(during))}."
            )
            fix = Fix(f"Take {a} out of {b}", partial(edits.remove, triple=triple, region=during))
            yield Problem("part-of-cycle", message, (part, whole), triple, None, (fix,))

    def _spelled(self, triple: Triple) -> str:
        subject, predicate, value = triple
        verb = AXIOM_TITLES.get(predicate) or self._label(predicate)
        return f"{self._term(subject)} {verb} {self._term(value)}"

    def _term(self, term: Term) -> str:
        if is_blank(term):
            return "(an expression)"
        return self._label(term) if is_iri(term) else f"‘{split_literal(term).text[:60]}’"

"""Read class expressions, data ranges, lists and rule atoms out of triples."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl import mapping as m
from evostudio.rdf.owl.kinds import Kinds
from evostudio.rdf.owl.mapping import owl, swrl
from evostudio.rdf.owl.model import DEPTH, Node, Part
from evostudio.rdf.terms import Term, Triple, is_blank, is_literal, split_literal


class Unfit(Exception):
    """These triples spell nothing in OWL."""


class Expressions:
    def __init__(self, triples: list[Triple]) -> None:
        self.kinds = Kinds(triples)
        self.about: dict[Term, dict[Term, list[Term]]] = defaultdict(dict)
        for s, p, o in triples:
            self.about[s].setdefault(p, []).append(o)
        self._size, self._depth, self._steps = len(triples), 0, 0

    def one(self, subject: Term, *predicates: Term) -> Term:
        for predicate in predicates:
            if values := self.about[subject].get(predicate):
                return values[0]
        raise Unfit

    def types(self, subject: Term) -> list[Term]:
        return self.about[subject].get(v.TYPE, [])

    def items(self, cell: Term) -> list[Term]:
        items: dict[Term, Term] = {}
        while cell != v.NIL:
            if cell in items:
                raise Unfit
            items[cell], cell = self.one(cell, v.FIRST), self.one(cell, v.REST)
        return list(items.values())

    @contextmanager
    def deeper(self) -> Iterator[None]:
        """Stop at a cycle, and at shared nodes that would unfold to more than the whole graph."""
        self._steps = self._steps + 1 if self._depth else 0
        if self._depth >= DEPTH - 3 or self._steps > self._size + 1000:
            raise Unfit
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def parts(self, terms: Iterable[Term]) -> tuple[Part, ...]:
        return tuple(map(self.part, terms))

    def part(self, term: Term) -> Part:
        """The expression that a blank node stands for. Any other term stands for itself."""
        if not is_blank(term):
            return term
        with self.deeper():
            return self.expression(term) or term

    def expression(self, node: Term) -> Node | None:
        about, kind = self.about[node], "Data" if self.kinds.is_data(node) else "Object"
        if owl("onProperty") in about:
            return self._restriction(node)
        for name, predicate in m.COLLECTIONS.items():
            if predicate in about:
                items = self.items(about[predicate][0])
                kind = "Data" if items and self.kinds.is_data(items[0]) else kind
                return Node(kind + name, self.parts(items))
        for kind, predicate in m.COMPLEMENTS.items():
            if predicate in about:
                return Node(f"{kind}ComplementOf", self.parts(about[predicate][:1]))
        if owl("onDatatype") in about:
            facets = map(self._facet, self.items(self.one(node, owl("withRestrictions"))))
            return Node("DatatypeRestriction", (self.one(node, owl("onDatatype")), *facets))
        if owl("inverseOf") in about:
            return Node("ObjectInverseOf", self.parts(about[owl("inverseOf")][:1]))
        return None

    def atoms(self, cell: Term) -> tuple[Part, ...]:
        return tuple(map(self._atom, self.items(cell)))

    def _facet(self, node: Term) -> Node:
        for facet, values in self.about[node].items():
            if is_literal(values[0]):
                return Node("FacetRestriction", (facet, values[0]))
        raise Unfit

    def _restriction(self, node: Term) -> Node:
        about, name = self.about[node], self.one(node, owl("onProperty"))
        on = self.part(name)
        if owl("hasSelf") in about:
            return Node("ObjectHasSelf", (on,))
        for ending, predicate in m.FILLERS.items():
            for filler in about.get(predicate, ()):
                return Node(self._kind(name, filler) + ending, (on, self.part(filler)))
        fillers = [term for key in m.QUALIFIERS.values() for term in about.get(key, ())][:1]
        for ending, predicates in m.CARDINALITIES.items():
            for number in filter(is_literal, (n for p in predicates for n in about.get(p, ()))):
                if digits := re.fullmatch(r"\+?([0-9]+)", split_literal(number).text.strip()):
                    parts = (digits[1], on, *self.parts(fillers))
                    return Node(self._kind(name, *fillers) + ending, parts)
        raise Unfit

    def _kind(self, on: Term, *fillers: Term) -> str:
        data = self.kinds.of(on) == "Data" or any(map(self.kinds.is_data, fillers))
        return "Data" if data else "Object"

    def _atom(self, node: Term) -> Node:
        if swrl("BuiltinAtom") in self.types(node):
            arguments = map(self._argument, self.items(self.one(node, swrl("arguments"))))
            return Node("BuiltInAtom", (self.one(node, swrl("builtin")), *arguments))
        for name, (kind, keys) in m.ATOMS.items():
            if kind in self.types(node):
                return Node(name, tuple(self._argument(self.one(node, key)) for key in keys))
        raise Unfit

    def _argument(self, term: Term) -> Part:
        variable = swrl("Variable") in self.types(term)
        return Node("Variable", (term,)) if variable else self.part(term)

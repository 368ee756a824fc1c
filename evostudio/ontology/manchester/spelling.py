"""Whole axioms in Manchester syntax, to read or to edit."""

from __future__ import annotations

import re
from collections.abc import Callable

from evostudio.ontology.graphs import Readable
from evostudio.ontology.manchester import words as w
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.notes import is_node_axiom
from evostudio.ontology.rendering import Piece, Pieces, Renderer, join, keyword
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import owl, swrl
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri, local_name

_GROUPS = {kind: word for word, kind in w.GROUPS.items()}
_TRAITS = {kind: word for word, kind in w.CHARACTERISTICS.items()}
_SAMENESS = {kind: word for word, kind in w.SAMENESS.items()}
_CALLED = tuple(map(swrl, ("classPredicate", "propertyPredicate", "builtin", "dataRange")))
_ARGUMENTS = tuple(map(swrl, ("argument1", "argument2", "arguments")))
_COMMA = Piece(", ")


class AxiomSpeller(Renderer):
    """With `names`, the text parses back to the same entities even where labels clash."""

    def __init__(
        self, graph: Readable, label: Callable[[Term], str], names: Names | None = None
    ) -> None:
        super().__init__(graph, label, names.written if names else None)
        self._names = names

    def axiom(self, head: Triple) -> Pieces:
        subject, predicate, value = head
        if is_node_axiom(head):
            return self._node_axiom(subject, value)
        if predicate == v.TYPE and value in _TRAITS:
            return [*self.side(subject), keyword(" Characteristics "), Piece(_TRAITS[value])]
        word = w.KEYWORDS.get(predicate, "Facts")
        role = [] if predicate in w.KEYWORDS else [*self.operand(predicate), Piece(" ")]
        return [*self.side(subject), keyword(f" {word} "), *role, *self.side(value, predicate)]

    def side(self, term: Term, predicate: Term = "") -> Pieces:
        """What stands to the left or right of an axiom's keyword."""
        if not is_blank(term):
            return self.operand(term)
        return self.value(term, " o " if predicate == w.CHAIN else ", ")

    def members(self, node: Term) -> list[Term]:
        parts = self._parts(node)
        return next((self.items(parts[p]) or [] for p in w.MEMBERS if p in parts), [])

    def denial(self, node: Term) -> Pieces:
        """A negative assertion, without its subject."""
        parts = self._parts(node)
        wanted = map(owl, ("assertionProperty", "targetIndividual", "targetValue"))
        said = [self.operand(parts[p]) for p in wanted if p in parts]
        return [keyword("not "), *join(said, Piece(" "))]

    def _node_axiom(self, node: Term, kind: Term) -> Pieces:
        parts = self._parts(node)
        if kind in _GROUPS:
            members = join([*map(self.side, self.members(node))], _COMMA)
            return [keyword(f"{_GROUPS[kind]}: "), *members]
        if kind == w.RULE:
            body, head = (self._atoms(parts.get(swrl(side), v.NIL)) for side in ("body", "head"))
            return [keyword("Rule: "), *body, keyword(" -> "), *head]
        if source := parts.get(owl("sourceIndividual")):
            return [*self.side(source), keyword(" Facts "), *self.denial(node)]
        return self.value(node)

    def _atoms(self, head: Term) -> Pieces:
        return join([*map(self._atom, self.items(head) or ())], _COMMA)

    def _atom(self, node: Term) -> Pieces:
        parts = self._parts(node)
        name = next((parts[p] for p in _CALLED if p in parts), "")
        called = self.operand(name) if name else [Piece(_SAMENESS.get(parts.get(v.TYPE, ""), "?"))]
        given = [parts[p] for p in _ARGUMENTS if p in parts]
        arguments = [self._argument(item) for term in given for item in self.items(term) or [term]]
        return [*called, Piece("("), *join(arguments, _COMMA), Piece(")")]

    def _argument(self, term: Term) -> Pieces:
        if not is_iri(term) or not any(self._graph.triples(term, v.TYPE, swrl("Variable"))):
            return self.operand(term)
        name, names = local_name(term), self._names
        clear = not names or (re.fullmatch(r"[\w-]+", name) and names.variable(name) == term)
        return [Piece(f"?{name if clear else term}")]

    def _parts(self, node: Term) -> dict[Term, Term]:
        return {p: o for _, p, o in self._graph.triples(node)}

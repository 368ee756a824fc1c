"""Spell a value for people: names as labels, OWL expressions in Manchester syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from evostudio.ontology.graphs import Readable
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank, is_literal, local_name, split_literal


class Piece(NamedTuple):
    """A run of text. It names `entity` if that is set."""

    text: str
    entity: Term = ""
    keyword: bool = False


Pieces = list[Piece]

QUANTIFIERS = {
    v.term(f"owl:{name}"): word
    for name, word in {
        "someValuesFrom": "some",
        "allValuesFrom": "only",
        "hasValue": "value",
        "hasSelf": "Self",
        "minCardinality": "min",
        "maxCardinality": "max",
        "cardinality": "exactly",
        "minQualifiedCardinality": "min",
        "maxQualifiedCardinality": "max",
        "qualifiedCardinality": "exactly",
    }.items()
}
FACETS = dict(
    zip(
        v.terms("xsd:minInclusive xsd:minExclusive xsd:maxInclusive xsd:maxExclusive"),
        (">=", ">", "<=", "<"),
        strict=True,
    )
)
_AND, _OR, _NOT, _ONE_OF, _INVERSE = v.terms(
    "owl:intersectionOf owl:unionOf owl:complementOf owl:oneOf owl:inverseOf"
)
_ON_PROPERTY, _ON_CLASS, _ON_RANGE, _ON_DATATYPE, _WITH, _NOT_DATA = v.terms(
    "owl:onProperty owl:onClass owl:onDataRange owl:onDatatype owl:withRestrictions "
    "owl:datatypeComplementOf"
)
_BARE = {
    v.term("xsd:integer"): r"[+-]?[0-9]+",
    v.term("xsd:decimal"): r"[+-]?[0-9]+\.[0-9]+",
    v.term("xsd:boolean"): "true|false",
}
_KEYWORDS = {*QUANTIFIERS.values(), "and", "or", "not", "inverse", "that", "o", "true", "false"}
_MAX_DEPTH = 40


def plain(pieces: Iterable[Piece]) -> str:
    return "".join(piece.text for piece in pieces)


class Renderer:
    """`written` gives a name as it stands inside an expression, if not by its quoted label."""

    def __init__(
        self,
        graph: Readable,
        label: Callable[[Term], str],
        written: Callable[[Term], str] | None = None,
    ) -> None:
        self._graph, self._label = graph, label
        self._written = written or (lambda entity: quoted(label(entity)))

    def value(self, term: Term, separator: str = ", ") -> Pieces:
        """A whole value. On its own, a name or a text needs no quotes."""
        if is_literal(term):
            return [Piece(split_literal(term).text)]
        if not is_blank(term):
            return [Piece(self._label(term), term)]
        if (items := self.items(term)) is not None:
            return self._joined(items, Piece(separator, keyword=separator != ", "), (term,))
        return self._expression(term, ())[0]

    def items(self, head: Term) -> list[Term] | None:
        """The members of a well-formed list."""
        found: dict[Term, Term] = {}
        while head != v.NIL:
            parts = {p: o for _, p, o in self._graph.triples(head)}
            if head in found or v.FIRST not in parts or v.REST not in parts:
                return None
            found[head], head = parts[v.FIRST], parts[v.REST]
        return list(found.values())

    def operand(self, term: Term, path: tuple[Term, ...] = ()) -> Pieces:
        if is_literal(term):
            return self._literal(term)
        if not is_blank(term):
            return [Piece(self._written(term), term)]
        if term in path or len(path) > _MAX_DEPTH:
            return [Piece("…")]
        pieces, compound = self._expression(term, path)
        return [Piece("("), *pieces, Piece(")")] if compound else pieces

    def _expression(self, node: Term, path: tuple[Term, ...]) -> tuple[Pieces, bool]:
        """The pieces, and whether they need brackets inside another expression."""
        pairs = sorted(triple[1:] for triple in self._graph.triples(node))
        parts, path = dict(pairs), (*path, node)
        if _ON_PROPERTY in parts and (kind := next((q for q in QUANTIFIERS if q in parts), None)):
            return self._restriction(kind, parts, path), True
        for predicate, word in ((_AND, "and"), (_OR, "or")):
            if items := self._listed(parts, predicate):
                return self._joined(items, keyword(f" {word} "), path), True
        for predicate, word in ((_NOT, "not"), (_NOT_DATA, "not"), (_INVERSE, "inverse")):
            if predicate in parts:
                return [keyword(f"{word} "), *self.operand(parts[predicate], path)], True
        if items := self._listed(parts, _ONE_OF):
            return [Piece("{"), *self._joined(items, Piece(", "), path), Piece("}")], False
        if _ON_DATATYPE in parts and (items := self._listed(parts, _WITH)):
            return self.operand(parts[_ON_DATATYPE], path) + self._facets(items, path), False
        if items := self.items(node):
            return self._joined(items, Piece(", "), path), True
        listed = [[*self.operand(p, path), Piece(" "), *self.operand(o, path)] for p, o in pairs]
        return [Piece("["), *join(listed, Piece("; ")), Piece("]")], False

    def _restriction(self, kind: Term, parts: dict[Term, Term], path: tuple[Term, ...]) -> Pieces:
        word, value = QUANTIFIERS[kind], parts[kind]
        pieces = [*self.operand(parts[_ON_PROPERTY], path), keyword(f" {word}")]
        if word in ("min", "max", "exactly"):
            pieces.append(Piece(f" {plain(self.value(value))}"))
            value = parts.get(_ON_CLASS) or parts.get(_ON_RANGE, "")
        if value and word != "Self":
            pieces += [Piece(" "), *self.operand(value, path)]
        return pieces

    def _facets(self, nodes: list[Term], path: tuple[Term, ...]) -> Pieces:
        facets = [
            [Piece(f"{FACETS.get(p) or local_name(p)} "), *self.operand(o, path)]
            for node in nodes
            for _, p, o in self._graph.triples(node)
        ]
        return [Piece("["), *join(facets, Piece(", ")), Piece("]")]

    def _literal(self, term: Term) -> Pieces:
        text, _, datatype = split_literal(term)
        if datatype and datatype == bare_datatype(text):
            return [Piece(text)]
        if datatype:
            return [Piece(term.removesuffix(datatype)), Piece(self._written(datatype), datatype)]
        return [Piece(term)]

    def _listed(self, parts: dict[Term, Term], predicate: Term) -> list[Term] | None:
        return self.items(parts[predicate]) if predicate in parts else None

    def _joined(self, items: list[Term], separator: Piece, path: tuple[Term, ...]) -> Pieces:
        return join([self.operand(item, path) for item in items], separator)


def quoted(name: str) -> str:
    """A name as it stands inside an expression."""
    if re.fullmatch(r"[^\W\d][\w-]*", name) and name not in _KEYWORDS:
        return name
    return in_quotes(name)


def bare_datatype(text: str) -> Term:
    """The datatype that a literal has when it is written without quotes, if it can be."""
    return next((kind for kind, form in _BARE.items() if re.fullmatch(form, text)), "")


def in_quotes(name: str) -> str:
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def keyword(text: str) -> Piece:
    return Piece(text, keyword=True)


def join(parts: list[Pieces], separator: Piece) -> Pieces:
    return [piece for part in parts for piece in (separator, *part)][1:]

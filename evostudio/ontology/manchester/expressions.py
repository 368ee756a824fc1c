"""The triples of a parsed expression, by OWL 2's mapping to RDF."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from lark import Token, Tree

from evostudio.errors import InputError
from evostudio.ontology.manchester.names import PROPERTIES, Kind, Names
from evostudio.ontology.manchester.words import NAMED_FACETS
from evostudio.ontology.notes import new_node
from evostudio.ontology.rendering import FACETS, bare_datatype
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.mapping import DATATYPE, owl
from evostudio.rdf.terms import Term, Triple, literal

Node = Tree[Any]
_FACETS = {sign: facet for facet, sign in FACETS.items()} | NAMED_FACETS
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", '"': '"', "\\": "\\"}
_BOOLEAN = {"union": "unionOf", "intersection": "intersectionOf"}
_RESTRICTIONS = ("quantified", "has_value", "has_self", "cardinality")


def fault(place: Node | Token, cause: str) -> InputError:
    token = place if isinstance(place, Token) else next(place.scan_values(bool))
    return InputError(cause, line=token.line, column=token.column)


@contextmanager
def placed(token: Token) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise fault(token, error.cause) from error


def parts(tree: Node) -> list[Any]:
    return tree.children


class Builder:
    """Each method returns the term for its tree, and adds what describes it to `triples`."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.triples: list[Triple] = []

    def node(self, *pairs: tuple[Term, Term]) -> Term:
        made = new_node()
        self.triples += [(made, predicate, value) for predicate, value in pairs]
        return made

    def listing(self, items: Sequence[Term], *more: tuple[Term, Term]) -> Term:
        rest = v.NIL
        for item in reversed(items):
            rest = self.node((v.FIRST, item), (v.REST, rest), *more)
        return rest

    def kinds(self, tree: Node) -> set[Kind]:
        """What an expression is, as far as its form and the declarations tell."""
        if tree.data == "name":
            return set(self.names.kinds(self.named(tree)))
        if tree.data == "inverse":
            return {Kind.OBJECT_PROPERTY}
        if tree.data in ("restricted", "literal"):
            return {Kind.DATATYPE}
        if tree.data == "one_of":
            return {Kind.DATATYPE if parts(tree)[0].data == "literal" else Kind.CLASS}
        if tree.data in _RESTRICTIONS:
            return {Kind.CLASS}
        if tree.data == "anonymous":
            return {Kind.INDIVIDUAL}
        inner = (self.kinds(part) for part in parts(tree) if isinstance(part, Tree))
        return next(filter(None, inner), set()) - PROPERTIES

    def named(self, tree: Node, wanted: Collection[Kind] = (), noun: str = "a name") -> Term:
        if tree.data != "name":
            raise fault(tree, f"{noun} is needed here")
        [token] = parts(tree)
        with placed(token):
            entity = self.names.meaning(str(token))
        if wanted and (kinds := self.names.kinds(entity)) and kinds.isdisjoint(wanted):
            label, actual = self.names.labels(entity), max(kind.value for kind in kinds)
            raise fault(token, f"“{label}” is {actual}, but {noun} is needed here")
        return entity

    def role(self, tree: Node) -> Term:
        """A property, or the inverse of one."""
        if tree.data != "inverse":
            return self.named(tree, PROPERTIES, "a property")
        wanted = Kind.OBJECT_PROPERTY, Kind.PROPERTY
        return self.node((owl("inverseOf"), self.named(parts(tree)[0], wanted, wanted[0].value)))

    def takes_data(self, role: Node, filler: Node) -> bool:
        """Whether the values are literals. An undeclared property goes by its filler."""
        declared = self.kinds(role) & {Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY}
        if len(declared) == 1:
            return Kind.DATA_PROPERTY in declared
        return Kind.DATATYPE in self.kinds(filler)

    def value(self, tree: Node, data: bool) -> Term:
        if data != (tree.data == "literal"):
            raise fault(tree, f"{'a literal' if data else 'an individual'} is needed here")
        if tree.data == "anonymous":
            return self.node(*(self._said(*parts(pair)) for pair in parts(tree)[1:]))
        # Any name may stand for an individual, since OWL lets it be punned.
        return self.literal(tree) if data else self.named(tree, noun="an individual")

    def _said(self, role: Node, right: Node) -> tuple[Term, Term]:
        """One of the statements that describe an anonymous individual."""
        if (predicate := self.role(role)) == v.TYPE:
            return predicate, self.expression(right)
        return predicate, self.value(right, self.takes_data(role, right))

    def literal(self, tree: Node) -> Term:
        token, *rest = parts(tree)
        if token.type != "TEXT":
            if token.type == "NUMBER" and token[-1] in "fF":
                return literal(token[:-1], datatype=v.term("xsd:float"))
            return literal(str(token), datatype=bare_datatype(token) or v.term("xsd:double"))
        quoted, _, tag = token[1:].rpartition('"')
        datatype = self.named(rest[0]) if rest[0] else ""
        if tag and datatype:
            raise fault(token, "a text has a language or a datatype, but not both")
        with placed(token):
            return literal(re.sub(r"\\(u[0-9A-Fa-f]{4}|.)", _unescaped, quoted), tag[1:], datatype)

    def expression(self, tree: Node, data: bool = False) -> Term:
        """A class expression, or a data range."""
        kind, items = Kind.DATATYPE if data else Kind.CLASS, parts(tree)
        typed = v.TYPE, DATATYPE if data else v.CLASS
        if tree.data == "name":
            return self.named(tree, [kind], kind.value)
        if tree.data in _BOOLEAN:
            members = [self.expression(item, data) for item in items]
            return self.node(typed, (owl(_BOOLEAN[tree.data]), self.listing(members)))
        if tree.data == "complement":
            predicate = owl("datatypeComplementOf" if data else "complementOf")
            return self.node(typed, (predicate, self.expression(items[1], data)))
        if tree.data == "one_of":
            members = [self.value(item, data) for item in items]
            return self.node(typed, (owl("oneOf"), self.listing(members)))
        if tree.data == "restricted" and data:
            facets = self.listing([self._facet(*parts(item)) for item in items[2:]])
            base = self.expression(items[0], data)
            return self.node(typed, (owl("onDatatype"), base), (owl("withRestrictions"), facets))
        if tree.data in _RESTRICTIONS and not data:
            role = owl("onProperty"), self.role(items[0])
            return self.node((v.TYPE, owl("Restriction")), role, *self._restriction(tree))
        raise fault(tree, f"{kind.value} is needed here")

    def _restriction(self, tree: Node) -> list[tuple[Term, Term]]:
        role, filler = parts(tree)[0], parts(tree)[-1]
        if tree.data == "has_self":
            return [(owl("hasSelf"), literal("true", datatype=v.term("xsd:boolean")))]
        data = filler is not None and self.takes_data(role, filler)
        if tree.data == "has_value":
            return [(owl("hasValue"), self.value(filler, data))]
        word = str(parts(tree)[1])
        if tree.data == "quantified":
            predicate = owl("someValuesFrom" if word == "some" else "allValuesFrom")
            return [(predicate, self.expression(filler, data))]
        if not (number := parts(tree)[2]).isdigit():
            raise fault(number, "a cardinality is a whole number, from 0 up")
        count = literal(str(number), datatype=v.term("xsd:nonNegativeInteger"))
        name = f"{word.removeprefix('exactly')}{'Qualified' * bool(filler)}Cardinality"
        pairs = [(owl(name[0].lower() + name[1:]), count)]
        if filler:
            pairs.append((owl("onDataRange" if data else "onClass"), self.expression(filler, data)))
        return pairs

    def _facet(self, sign: Token, value: Node) -> Term:
        if sign not in _FACETS:
            raise fault(sign, f"“{sign}” is not a facet; use one of {', '.join(_FACETS)}")
        return self.node((_FACETS[sign], self.literal(value)))


def _unescaped(match: re.Match[str]) -> str:
    """Any other backslash stays, as those in a pattern must."""
    return chr(int(match[1][1:], 16)) if match[1][1:] else _ESCAPES.get(match[1], match[0])

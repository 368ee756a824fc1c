"""Read the expressions and rules of a Manchester document."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl.kinds import is_standard_datatype
from evostudio.rdf.owl.model import Node, Part, within_depth
from evostudio.rdf.owl.names import is_absolute
from evostudio.rdf.owl.tokens import Tokens
from evostudio.rdf.terms import Term, is_literal, literal, split_iri

T = TypeVar("T")

_QUANTIFIERS = {"some": "SomeValuesFrom", "only": "AllValuesFrom"}
_CARDINALITIES = {"min": "MinCardinality", "max": "MaxCardinality", "exactly": "ExactCardinality"}
_RESTRICTIONS = {*_QUANTIFIERS, *_CARDINALITIES, "value", "Self"}
_ENDINGS = {"and", "or", "that", ",", ")", "]", "}", ""}
_DATATYPES = ("integer", "decimal", "float", "string")
_FACETS = {
    "<=": "xsd:maxInclusive",
    "<": "xsd:maxExclusive",
    ">=": "xsd:minInclusive",
    ">": "xsd:minExclusive",
    "langRange": "rdf:langRange",
} | {
    name: f"xsd:{name}"
    for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")
}
_BARE = re.compile(
    r"(?P<integer>[+-]?[0-9]+)|(?P<decimal>[+-]?[0-9]+\.[0-9]+)|(?P<boolean>true|false)"
    r"|(?P<float>[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)[fF]"
)
_SAMENESS = {"SameAs": "SameIndividualAtom", "DifferentFrom": "DifferentIndividualsAtom"}


class Expressions:
    """The syntax spells object and data expressions alike, so declarations tell them apart."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._depth = tokens, 0
        self._data = self._declared("DataProperty:")
        self._objects = self._declared("ObjectProperty:")
        self._datatypes = self._declared("Datatype:")

    def kind(self, *properties: Part) -> str:
        return "Data" if self._data.intersection(properties) else "Object"

    def listed(self, item: Callable[[], T], separator: str = ",") -> tuple[T, ...]:
        self._depth += 1
        within_depth(self._depth // 2, self._tokens.line())
        items = [item()]
        while self._tokens.skip(separator) or (separator == "and" and self._tokens.skip("that")):
            items.append(item())
        self._depth -= 1
        return tuple(items)

    def name(self, wanted: str = "a name") -> Term:
        word = self._tokens.peek()
        if self.at_keyword() or word in _RESTRICTIONS or word in _ENDINGS:
            raise self._tokens.unexpected(wanted)
        return self._tokens.name(wanted)

    def at_keyword(self) -> bool:
        word = self._tokens.peek()
        return word.endswith(":") and word[:-1] not in self._tokens.names.prefixes

    def value(self) -> Term:
        """An individual, an IRI or a literal."""
        if self._tokens.at_string():
            return self._tokens.string()
        if (bare := _BARE.fullmatch(self._tokens.peek())) and bare.lastgroup:
            self._tokens.take()
            return literal(bare[bare.lastgroup], "", v.term(f"xsd:{bare.lastgroup}"))
        return self.name("a name or a literal")

    def property(self) -> Part:
        if not self._tokens.skip("inverse"):
            return self.name("a property")
        bracketed, name = self._tokens.skip("("), self.name("a property")
        if bracketed:
            self._tokens.expect(")")
        return Node("ObjectInverseOf", (name,))

    def expression(self, kind: str = "Object") -> Part:
        """A class expression, or with the kind `Data` a data range."""

        def conjunction() -> Part:
            return self._joined(f"{kind}IntersectionOf", lambda: self._primary(kind), "and")

        return self._joined(f"{kind}UnionOf", conjunction, "or")

    def rule(self) -> tuple[Part, ...]:
        body = () if self._tokens.peek() == "->" else self.listed(self._atom)
        self._tokens.expect("->")
        head = () if self.at_keyword() or not self._tokens.peek() else self.listed(self._atom)
        return Node("Body", body), Node("Head", head)

    def _declared(self, keyword: str) -> set[Part]:
        tokens, start, found = self._tokens, self._tokens.index, set[Part]()
        for index, word in enumerate(tokens.words):
            if word == keyword and tokens.words[index + 1] not in ("Annotations:", "inverse"):
                tokens.index = index + 1
                found.add(self.name())
        tokens.index = start
        return found

    def _joined(self, name: str, item: Callable[[], Part], word: str) -> Part:
        line, parts = self._tokens.line(), self.listed(item, word)
        return Node(name, parts, line=line) if parts[1:] else parts[0]

    def _primary(self, kind: str) -> Part:
        tokens, line = self._tokens, self._tokens.line()
        if tokens.skip("not"):
            return Node(f"{kind}ComplementOf", (self._nested(kind),), line=line)
        if tokens.skip("("):
            inner = self.expression(kind)
            tokens.expect(")")
            return inner
        if tokens.skip("{"):
            members = self.listed(self.value)
            tokens.expect("}")
            return Node(f"{kind}OneOf", members, line=line)
        if kind == "Data":
            return self._datatype()
        if tokens.peek() == "inverse" or tokens.peek(1) in _RESTRICTIONS:
            return self._restriction()
        return self.name("a class")

    def _nested(self, kind: str) -> Part:
        self._depth += 2
        within_depth(self._depth // 2, self._tokens.line())
        part = self._primary(kind)
        self._depth -= 2
        return part

    def _restriction(self) -> Node:
        tokens, line, on = self._tokens, self._tokens.line(), self.property()
        if tokens.peek() not in _RESTRICTIONS:
            raise tokens.unexpected("some, only, value, min, max, exactly or Self")
        word = tokens.take()
        if word == "Self" or (word == "some" and tokens.skip("Self")):
            return Node("ObjectHasSelf", (on,), line=line)
        if word == "value":
            value = self.value()
            kind = "Data" if is_literal(value) else "Object"
            return Node(f"{kind}HasValue", (on, value), line=line)
        if word in _QUANTIFIERS:
            kind = self._filler_kind(on)
            return Node(kind + _QUANTIFIERS[word], (on, self._nested(kind)), line=line)
        if not re.fullmatch("[0-9]+", tokens.peek()):
            raise tokens.unexpected("a whole number")
        parts, kind = (tokens.take(), on), self.kind(on)
        if tokens.peek() in _ENDINGS or self.at_keyword():
            return Node(kind + _CARDINALITIES[word], parts, line=line)
        kind = self._filler_kind(on)
        filler = self._nested(kind)
        # Protégé spells out the filler of an unqualified restriction.
        given = () if filler in (v.THING, v.term("rdfs:Literal")) else (filler,)
        return Node(kind + _CARDINALITIES[word], (*parts, *given), line=line)

    def _filler_kind(self, on: Part) -> str:
        if on in self._data or on in self._objects:
            return self.kind(on)
        return "Data" if self._at_data() else "Object"

    def _at_data(self) -> bool:
        """Whether the first name or literal ahead belongs to a data range."""
        tokens, start = self._tokens, self._tokens.index
        while tokens.peek() in ("(", "{", "not"):
            tokens.take()
        first = v.term("xsd:string") if tokens.peek() in _DATATYPES else None
        first = first or (v.THING if tokens.peek() == "inverse" else self.value())
        tokens.index = start
        return is_literal(first) or first in self._datatypes or is_standard_datatype(first)

    def _datatype(self) -> Part:
        tokens, line = self._tokens, self._tokens.line()
        short = tokens.peek() in _DATATYPES
        name = v.term(f"xsd:{tokens.take()}") if short else self.name("a datatype")
        if not tokens.skip("["):
            return name
        facets = self.listed(self._facet)
        tokens.expect("]")
        return Node("DatatypeRestriction", (name, *facets), line=line)

    def _facet(self) -> Node:
        tokens, line = self._tokens, self._tokens.line()
        name = v.term(_FACETS[tokens.take()]) if tokens.peek() in _FACETS else self.name("a facet")
        return Node("FacetRestriction", (name, self.value()), line=line)

    def _atom(self) -> Node:
        tokens, line = self._tokens, self._tokens.line()
        if tokens.peek() in _SAMENESS:
            return Node(_SAMENESS[tokens.take()], self._arguments(), line=line)
        data = self._at_data()
        inverse = tokens.peek() == "inverse"
        head = self.property() if inverse else self._nested("Data" if data else "Object")
        arguments = self._arguments()
        if isinstance(head, str) and (split_iri(head)[0].endswith("/swrlb#") or arguments[2:]):
            name = "BuiltInAtom"
        elif len(arguments) == 1:
            name = "DataRangeAtom" if data else "ClassAtom"
        else:
            valued = isinstance(arguments[1], str) and is_literal(arguments[1])
            name = f"{'Data' if valued else self.kind(head)}PropertyAtom"
        return Node(name, (head, *arguments), line=line)

    def _arguments(self) -> tuple[Part, ...]:
        self._tokens.expect("(")
        arguments = self.listed(self._argument)
        self._tokens.expect(")")
        return arguments

    def _argument(self) -> Part:
        tokens, word = self._tokens, self._tokens.peek()
        if not word.startswith("?"):
            return self.value()
        if tokens.skip("?"):
            return Node("Variable", (self.name(),))
        name = word[1:] if is_absolute(word[1:]) else f"<urn:swrl:var#{word[1:]}>"
        tokens.words[tokens.index] = name
        return Node("Variable", (self.name(),))

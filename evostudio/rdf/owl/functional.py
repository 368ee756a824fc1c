"""Read OWL's functional syntax."""

from __future__ import annotations

from evostudio.rdf.owl.model import Node, Ontology, Part, within_depth
from evostudio.rdf.owl.tokens import Tokens


def parse(text: str, base: str) -> Ontology:
    tokens = Tokens(text, base)
    while tokens.skip("Prefix"):
        tokens.expect("(")
        tokens.prefix("=")
        tokens.expect(")")
    tokens.expect("Ontology")
    tokens.expect("(")
    ontology = Ontology(prefixes=tokens.names.prefixes)
    while len(ontology.names) < 2 and tokens.peek() != ")" and tokens.peek(1) != "(":
        ontology.names.append(tokens.name("the ontology's IRI"))
    while not tokens.skip(")"):
        if tokens.peek(1) != "(":
            raise tokens.unexpected("an axiom or “)”")
        ontology.content.append(_node(tokens, 0))
    if tokens.peek():
        raise tokens.unexpected("nothing after the “)” that closes the ontology")
    return ontology


def _node(tokens: Tokens, depth: int) -> Node:
    line = tokens.line()
    within_depth(depth, line)
    name = "" if tokens.peek() == "(" else tokens.take()
    tokens.expect("(")
    parts: list[Part] = []
    annotations = []
    while not tokens.skip(")"):
        if tokens.peek() == "Annotation":
            annotations.append(_node(tokens, depth + 1))
        else:
            parts.append(_part(tokens, depth + 1))
    return Node(name, _grouped(name, parts, line), tuple(annotations), line)


def _part(tokens: Tokens, depth: int) -> Part:
    word = tokens.peek()
    if tokens.at_string():
        return tokens.string()
    if word.isascii() and word.isdigit():
        return tokens.take()
    if word == "(" or (word.isalpha() and tokens.peek(1) == "("):
        return _node(tokens, depth)
    return tokens.name("a name, an expression or “)”")


def _grouped(name: str, parts: list[Part], line: int) -> tuple[Part, ...]:
    """Name the groups that this syntax leaves unnamed."""
    if name == "DatatypeRestriction":
        pairs = [tuple(parts[at : at + 2]) for at in range(1, len(parts), 2)]
        return (*parts[:1], *(Node("FacetRestriction", pair, line=line) for pair in pairs))
    if name == "HasKey":
        for at, group in enumerate(("ObjectKeys", "DataKeys"), 1):
            if at < len(parts) and isinstance(keys := parts[at], Node) and not keys.name:
                parts[at] = Node(group, keys.parts, keys.annotations, keys.line)
    return tuple(parts)

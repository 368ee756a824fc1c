"""Turn the names and literals of an OWL document into terms."""

from __future__ import annotations

import re

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, iri, literal

PLAIN_LITERAL = v.term("rdf:PlainLiteral")
STANDARD = {name: v.PREFIXES[name] for name in ("rdf", "rdfs", "owl", "xsd")} | {
    "xml": "http://www.w3.org/XML/1998/namespace"
}
"""The prefixes that a document may use without declaring them."""
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


def is_absolute(address: str) -> bool:
    return bool(_SCHEME.match(address))


def resolve(address: str, base: str) -> Term:
    """The term for an IRI that may be relative."""
    if is_absolute(address):
        return iri(address)
    iri(f"http://example.org/{address}")
    try:
        quads = ox.parse(f"<{address}> <a:> <a:> .", ox.RdfFormat.TURTLE, base_iri=base)
        return str(next(quads).subject)
    except (SyntaxError, ValueError) as error:
        raise InputError(f"“{address}” cannot be resolved against {base}") from error


def typed(text: str, datatype: Term) -> Term:
    """A literal. OWL spells `"a"@en` also as `"a@en"^^rdf:PlainLiteral`, which RDF forbids."""
    if datatype != PLAIN_LITERAL:
        return literal(text, "", datatype)
    found = re.fullmatch(r"(?s)(.*)@((?:[A-Za-z]{2,3}(?:-[A-Za-z0-9]+)*)?)", text)
    return literal(found[1], found[2]) if found else literal(text)


class Names:
    """The prefixes and anonymous individuals of one document."""

    def __init__(self) -> None:
        self.prefixes: dict[str, str] = {}
        self._anonymous: dict[str, Term] = {}

    def expand(self, name: str) -> Term:
        prefix, local = name.split(":", 1) if ":" in name else ("", name)
        namespace = self.prefixes.get(prefix, STANDARD.get(prefix))
        if namespace is None:
            raise InputError(f"the prefix “{prefix}:” of “{name[:80]}” is not declared")
        return iri(namespace + local)

    def anonymous(self, label: str) -> Term:
        return self._anonymous.setdefault(label.removeprefix("_:"), f"_:i{len(self._anonymous)}")

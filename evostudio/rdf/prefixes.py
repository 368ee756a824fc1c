"""Prefixed names: shorten a term, and expand what a user typed."""

from __future__ import annotations

import re
from collections.abc import Mapping

from evostudio.errors import InputError
from evostudio.rdf.terms import Term, Triple, iri, is_iri, is_literal
from evostudio.rdf.vocabulary import PREFIXES

NAME_START = (
    "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff"
    "\u3001-\ud7ff\uf900-\ufdcf"
)
"""The letters that Turtle and XML both allow at the start of a name, as a character class."""
_REST = rf"(?:[{NAME_START}0-9_.\-]*[{NAME_START}0-9_\-])?"
_PREFIX = re.compile(rf"(?:[{NAME_START}]{_REST})?")
_LOCAL = re.compile(rf"(?:[{NAME_START}0-9_]{_REST})?")


def check_prefix(name: str, namespace: str) -> None:
    if not _PREFIX.fullmatch(name):
        raise InputError(f"“{name}” cannot be a prefix; use letters and digits, such as ex")
    iri(namespace)


class Prefixes:
    """A user's prefixes, backed by the standard ones wherever those do not clash."""

    def __init__(self, declared: Mapping[str, str]) -> None:
        self.declared = {name: ns for name, ns in declared.items() if _usable(name, ns)}
        self.namespaces = {k: v for k, v in PREFIXES.items() if k not in self.declared}
        self.namespaces |= self.declared
        # Of two names for one namespace, the one declared later wins.
        names = {namespace: name for name, namespace in self.namespaces.items()}
        self._longest_first = sorted(names.items(), key=lambda item: -len(item[0]))
        self._short: dict[Term, str] = {}
        self._used: set[str] = set()

    def shorten(self, term: Term) -> str:
        """The term in Turtle, with a prefixed name for its IRI or datatype where one fits."""
        if is_literal(term) and term[-1] == ">":
            text, _, datatype = term.rpartition("^^")
            return f"{text}^^{self.shorten(datatype)}"
        if not is_iri(term):
            return term
        if term not in self._short:
            self._short[term] = self._prefixed(term)
        return self._short[term]

    def show(self, triple: Triple) -> str:
        """A triple on one line, for messages."""
        return " ".join(map(self.shorten, triple))

    def to_declare(self) -> dict[str, str]:
        """All of the user's prefixes, and the standard ones that `shorten` has used."""
        return {name: self.namespaces[name] for name in sorted({*self.declared, *self._used})}

    def expand(self, name: str) -> Term:
        """The term for `<iri>`, `prefix:name` or a bare absolute IRI."""
        if name.startswith("<") and name.endswith(">"):
            return iri(name[1:-1])
        prefix, colon, local = name.partition(":")
        if colon and prefix in self.namespaces and not local.startswith("//"):
            return iri(self.namespaces[prefix] + local)
        if local.startswith("//") or prefix in ("urn", "mailto"):
            return iri(name)
        if colon:
            raise InputError(f"the prefix “{prefix}:” of “{name}” is not declared")
        raise InputError(f"“{name}” is neither an IRI nor a prefixed name")

    def _prefixed(self, term: Term) -> str:
        for namespace, name in self._longest_first:
            if term.startswith(namespace, 1) and _LOCAL.fullmatch(term[len(namespace) + 1 : -1]):
                self._used.add(name)
                return f"{name}:{term[len(namespace) + 1 : -1]}"
        return term


def _usable(name: str, namespace: str) -> bool:
    """XML and JSON-LD allow declarations that would make a Turtle file invalid."""
    try:
        iri(namespace)
    except InputError:
        return False
    return bool(_PREFIX.fullmatch(name))

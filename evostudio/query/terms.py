"""Read the terms of `terms.lark`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, iri, literal

Node = Any
"""A node of a lark syntax tree, whose children's types only the grammar knows."""

_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))")
_ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


def rule(node: Node) -> str:
    """The name of a node's rule, without the path that lark puts before an imported one."""
    return str(node.data).rpartition("__")[2]


def is_variable(term: Term) -> bool:
    return term[0] == "?"


def variables_in(node: Node) -> list[Node]:
    return [each for each in node.iter_subtrees_topdown() if rule(each) == "variable"]


@contextmanager
def placed(node: Node) -> Iterator[None]:
    """Give an error the place of `node`, unless it has one."""
    try:
        yield
    except InputError as error:
        if error.line:
            raise
        raise InputError(error.cause, line=node.meta.line, column=node.meta.column) from error


class TermReader:
    """Turns nodes into terms, under the prefixes and base so far. A variable is `?name`."""

    def __init__(self, namespaces: Mapping[str, str], base: str) -> None:
        self.namespaces, self.base = dict(namespaces), base

    def __call__(self, node: Node) -> Term:
        kind, text = rule(node), str(node.children[0])
        if kind == "variable":
            return f"?{text[1:]}"
        with placed(node):
            return self.iri(text) if kind == "iri" else self._literal(text, *node.children[1:])

    def declare(self, node: Node) -> dict[str, str]:
        """Take in a PREFIX or a BASE. Returns the prefix, if it is one, with its namespace."""
        with placed(node):
            namespace = self.iri(node.children[-1])[1:-1]
        if rule(node) == "base":
            self.base = namespace
            return {}
        name = node.children[0][:-1]
        self.namespaces[name] = namespace
        return {name: namespace}

    def iri(self, text: str) -> Term:
        if text[0] == "<":
            return self._resolved(_ESCAPE.sub(_unescaped, text[1:-1]))
        prefix, _, local = text.partition(":")
        if prefix not in self.namespaces:
            raise InputError(f"the prefix “{prefix}:” is not declared; add PREFIX {prefix}: <…>")
        return iri(self.namespaces[prefix] + local.replace("\\", ""))

    def _resolved(self, reference: str) -> Term:
        if _SCHEME.match(reference):
            return iri(reference)
        # urllib cannot resolve against a base such as urn:x, and drops an empty fragment.
        try:
            line = f"<{reference}> a <urn:x> ."
            return str(next(ox.parse(line, ox.RdfFormat.TURTLE, base_iri=self.base)).subject)
        except (SyntaxError, ValueError) as error:
            raise InputError(f"“{reference}” is not a valid IRI") from error

    def _literal(self, text: str, suffix: Node = None) -> Term:
        if text.lower() in ("true", "false"):
            return literal(text.lower(), datatype=v.term("xsd:boolean"))
        if text[0] not in "\"'":
            kind = "double" if "e" in text.lower() else "decimal" if "." in text else "integer"
            return literal(text, datatype=v.term(f"xsd:{kind}"))
        quotes = 3 if text.startswith(text[0] * 3) else 1
        content = _ESCAPE.sub(_unescaped, text[quotes:-quotes])
        if isinstance(suffix, str):
            return literal(content, suffix[1:])
        return literal(content, datatype=self(suffix) if suffix else "")


def _unescaped(match: re.Match[str]) -> str:
    if match[3] in _ESCAPED:
        return _ESCAPED[match[3]]
    if match[3] or (code := int(match[1] or match[2], 16)) > 0x10FFFF or 0xD800 <= code < 0xE000:
        raise InputError(f"“{match[0]}” is not an escape; write a backslash as \\\\")
    return chr(code)

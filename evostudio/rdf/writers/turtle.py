"""Turtle for version control: one statement a line, blank nodes and lists nested."""

from __future__ import annotations

import re

from evostudio.rdf import vocabulary as v
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple, is_literal
from evostudio.rdf.writers.layout import Layout

_INDENT = "    "
_SHORT_LIST = 6
_BARE = re.compile(
    rf'"(true|false)"\^\^{re.escape(v.term("xsd:boolean"))}'
    rf'|"(0|-?[1-9][0-9]*)"\^\^{re.escape(v.term("xsd:integer"))}'
)


def write(triples: list[Triple], prefixes: Prefixes) -> str:
    writer = _Writer(Layout(triples), prefixes)
    blocks = [writer.block(root) for root in writer.layout.roots]
    head = "".join(f"@prefix {name}: <{ns}> .\n" for name, ns in prefixes.to_declare().items())
    return "\n".join([head, *blocks] if head else blocks) or "# No triples.\n"


class _Writer:
    def __init__(self, layout: Layout, prefixes: Prefixes) -> None:
        self.layout, self._prefixes = layout, prefixes

    def block(self, subject: Term) -> str:
        unnamed = subject[0] == "_" and subject not in self.layout.labels
        lines = f" ;\n{_INDENT}".join(self._statements(subject, 1))
        return f"{'[]' if unnamed else self._term(subject, 0)} {lines} .\n"

    def _statements(self, subject: Term, depth: int) -> list[str]:
        return [
            f"{'a' if p == v.TYPE else self._prefixes.shorten(p)} {self._term(o, depth)}"
            for p, o in self.layout.statements(subject)
        ]

    def _term(self, term: Term, depth: int) -> str:
        layout = self.layout
        if term in layout.lists:
            items = layout.lists[term]
            flat = len(items) <= _SHORT_LIST and not any(map(layout.is_nested, items))
            return _enclose("()", "", [self._term(item, depth + 1) for item in items], flat, depth)
        if layout.is_nested(term):
            flat = not any(layout.is_nested(value) for _, value in layout.statements(term))
            return _enclose("[]", " ;", self._statements(term, depth + 1), flat, depth)
        if term in layout.labels:
            return f"_:{layout.labels[term]}"
        if is_literal(term) and (bare := _BARE.fullmatch(term)):
            return bare[1] or bare[2]
        return self._prefixes.shorten(term)


def _enclose(brackets: str, separator: str, parts: list[str], flat: bool, depth: int) -> str:
    if not parts:
        return brackets
    inner, outer = (" ", " ") if flat else (f"\n{_INDENT * (depth + 1)}", f"\n{_INDENT * depth}")
    return f"{brackets[0]}{inner}{(separator + inner).join(parts)}{outer}{brackets[1]}"

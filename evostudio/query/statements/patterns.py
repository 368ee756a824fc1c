"""Read the Turtle between braces into triples, which may hold variables."""

from __future__ import annotations

from itertools import count

from evostudio.errors import InputError
from evostudio.query.terms import Node, TermReader, placed, rule
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple, is_literal


class PatternReader:
    """For one statement, which is the scope of a blank node's label."""

    def __init__(self, read: TermReader) -> None:
        self._read, self._numbers = read, count()
        self._found: list[Triple] = []

    def __call__(self, block: Node) -> list[Triple]:
        self._found = []
        for subject in block.children:
            if rule(subject) == "subject":
                self._subject(*subject.children)
        return list(dict.fromkeys(self._found))

    def _subject(self, node: Node, properties: Node = None) -> None:
        subject = self._node(node)
        if is_literal(subject):
            with placed(node):
                raise InputError(f"the literal {subject[:40]} cannot be a subject")
        if properties:
            self._describe(subject, properties)

    def _describe(self, subject: Term, properties: Node) -> None:
        for verb, *values in (each.children for each in properties.children):
            predicate = v.TYPE if rule(verb) == "type" else self._read(verb)
            for value in values:
                self._found.append((subject, predicate, self._node(value)))

    def _node(self, node: Node) -> Term:
        kind = rule(node)
        if kind == "labelled":
            return str(node.children[0])
        if kind == "collection":
            return self._collection(node.children)
        if kind not in ("anonymous", "described"):
            return self._read(node)
        blank = self._fresh()
        for properties in node.children:
            self._describe(blank, properties)
        return blank

    def _collection(self, members: list[Node]) -> Term:
        cells = [*(self._fresh() for _ in members), v.NIL]
        for cell, member, rest in zip(cells, members, cells[1:], strict=False):
            self._found.append((cell, v.FIRST, self._node(member)))
            self._found.append((cell, v.REST, rest))
        return cells[0]

    def _fresh(self) -> Term:
        return f"_:#{next(self._numbers)}"  # No typed label has a #.

"""Read the path expressions of a parsed query."""

from __future__ import annotations

from dataclasses import replace

from lark import Tree

from evostudio.errors import InputError
from evostudio.query.aware.syntax import (
    OBJECT,
    PREDICATE,
    SELF,
    SUBJECT,
    TERMS,
    Choice,
    During,
    Path,
    Repeat,
    Sequence,
    Step,
    term_variables,
)
from evostudio.query.names import find
from evostudio.query.terms import Node, TermReader, is_variable, placed, rule
from evostudio.rdf.terms import Term
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import Element
from evostudio.time.parsing import element_of

AXES = {
    "self": SELF,
    "next": Step(SUBJECT, OBJECT, PREDICATE),
    "edge": Step(SUBJECT, PREDICATE, OBJECT),
    "node": Step(PREDICATE, OBJECT, SUBJECT),
    "forward": Step(SUBJECT, OBJECT, PREDICATE, evolves=True),
    "backward": Step(OBJECT, SUBJECT, PREDICATE, evolves=True),
    "e-edge": Step(SUBJECT, PREDICATE, OBJECT, evolves=True),
    "e-node": Step(PREDICATE, OBJECT, SUBJECT, evolves=True),
} | {str(kind): Step(SUBJECT, OBJECT, PREDICATE, True, term) for kind, term in TERMS.items()}


class PathReader:
    def __init__(self, snapshot: Snapshot, terms: TermReader) -> None:
        self._snapshot, self._terms = snapshot, terms
        self.constants: set[Term] = set()

    def term(self, node: Node, as_property: bool = False) -> Term:
        if rule(node) != "name":
            return self._terms(node)
        with placed(node):
            return find(self._snapshot, node.children[0].strip("`"), as_property)

    def end(self, node: Node) -> Term:
        """A term that stands for a node of a path."""
        if not is_variable(term := self.term(node)):
            self.constants.add(term)
        return term

    def path(self, node: Node) -> Path:
        kind, parts = rule(node), node.children
        if kind == "axis":
            return AXES[parts[0].lower()]
        if kind == "sequence":
            return Sequence(tuple(map(self.path, parts)))
        if kind == "path":
            return Choice(tuple(map(self._closed, parts)))
        if kind == "repeat":
            return Repeat(self._closed(parts[0]))
        path = self.path(parts[0])
        if kind == "during":
            return During(path, _time(parts[1]))
        if kind == "having":
            test = replace(SELF, nested=self._closed(parts[1]))
            return test if path is SELF else Sequence((path, test))
        with placed(node):
            return self._refined(path, kind, parts[-1])

    def _closed(self, node: Node) -> Path:
        path = self.path(node)
        if variables := term_variables(path):
            with placed(node):
                raise InputError(f"{variables[0]} cannot be bound inside “*”, “|” or a nested test")
        return path

    def _refined(self, step: Path, kind: str, argument: Node) -> Step:
        if not isinstance(step, Step):
            sign = {"inverse": "^-1", "dated": "@"}.get(kind, "::")
            raise InputError(f"“{sign}” must follow an axis, before any interval or “*”")
        if kind == "inverse":
            return replace(step, origin=step.goal, goal=step.origin)
        if kind == "dated":
            if not step.evolves:
                raise InputError("only an evolution axis takes “@”; leave it out to limit the time")
            time = _time(argument)
            return replace(step, dated=time if step.dated is None else time & step.dated)
        if step.name or step.nested:
            raise InputError("an axis takes one test; add another with /self::")
        between_concepts = step.evolves and step.tested == PREDICATE
        if kind == "nested":
            tested = step.goal if between_concepts else step.tested
            return replace(step, nested=self._closed(argument), tested=tested)
        with placed(argument):
            return (self._with_term if between_concepts else self._with_name)(step, argument)

    def _with_name(self, step: Step, node: Node) -> Step:
        if rule(node) == "variable":
            raise InputError(
                "only forward:: and backward:: take a variable; (?s, ?p, ?o) matches any triple"
            )
        name = self.end(node) if step.stays else self.term(node, step.tested == PREDICATE)
        return replace(step, name=name)

    def _with_term(self, step: Step, node: Node) -> Step:
        if step.term:
            raise InputError("this axis has its term already; to test the concept, add /self::")
        if rule(node) == "name":
            term = TERMS.get(node.children[0].strip("`").lower())
        else:
            term = self.term(node)
        if not term or not (is_variable(term) or term in TERMS.values()):
            raise InputError(f"expected {', '.join(TERMS)} or a variable; /self:: tests a concept")
        return replace(step, term=term)


def _time(node: Node) -> Element:
    return element_of(Tree("element", [Tree("box", [each]) for each in node.children]), 1)

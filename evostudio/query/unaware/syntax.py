"""Read a query into single-condition atoms, with its names resolved."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from evostudio.changes.evolution import is_reserved
from evostudio.errors import InputError
from evostudio.files.grammar import parse
from evostudio.query.names import find
from evostudio.query.terms import Node, TermReader, is_variable, placed, rule, variables_in
from evostudio.query.values import compare
from evostudio.rdf.terms import Term, is_literal
from evostudio.store.snapshot import Snapshot

GRAMMAR = "query/unaware/unaware.lark"

Group = tuple[Term, ...]
"""The concepts that must be coalesced into one, in the order in which they were matched."""

Binding = dict[Term, Term | Group]
"""By variable or concept constant: the one literal or attribute name that it got, or its group."""


class Atom(NamedTuple):
    concept: Term
    attribute: Term
    value: Term

    @property
    def places(self) -> list[tuple[int, Term]]:
        """Its variables and concept constants, each after its position in a triple."""
        is_open = (True, is_variable(self.attribute), not is_literal(self.value))
        return [(position, self[position]) for position in range(3) if is_open[position]]


class Comparison(NamedTuple):
    left: Term
    symbol: str
    right: Term

    @property
    def variables(self) -> set[Term]:
        return set(filter(is_variable, (self.left, self.right)))

    def holds(self, binding: Binding) -> bool:
        left, right = (binding[t] if is_variable(t) else t for t in (self.left, self.right))
        if isinstance(left, str) and isinstance(right, str):
            return bool(compare(left, self.symbol, right))
        apart = set(_group(left)).isdisjoint(_group(right))
        return self.symbol == ("!=" if apart else "=")


@dataclass(frozen=True)
class Query:
    head: tuple[Term, ...]
    """Its variables. Its constants are only captions."""
    atoms: tuple[Atom, ...]
    comparisons: tuple[Comparison, ...]

    @cached_property
    def attributes(self) -> set[Term]:
        """The variables that stand for attribute names, which are never coalesced."""
        return {atom.attribute for atom in self.atoms if is_variable(atom.attribute)}

    @cached_property
    def constants(self) -> list[Term]:
        """The concepts that its atoms name."""
        return sorted({t for atom in self.atoms for _, t in atom.places if not is_variable(t)})

    @cached_property
    def shared(self) -> set[Term]:
        """What has several concepts or values to reconcile: a constant, or a repeated variable."""
        uses = Counter(term for atom in self.atoms for _, term in atom.places)
        return {term for term, count in uses.items() if count > 1}.union(self.constants)


def read_query(text: str, snapshot: Snapshot) -> Query:
    tree: Node = parse(GRAMMAR, "query", text)
    terms = TermReader(snapshot.prefixes.namespaces, snapshot.store.catalog.base())
    reader = _Reader(snapshot, terms)
    atoms: list[Atom] = []
    comparisons, head = [], []
    for node in tree.children:
        if rule(node) == "prefix":
            terms.declare(node)
        elif rule(node) == "head":
            head = [reader.term(variable) for variable in variables_in(node)]
        elif rule(node) == "atom":
            concept = reader.term(node.children[0])
            atoms += [Atom(concept, *reader.condition(each)) for each in node.children[1:]]
        else:
            left, symbol, right = node.children
            comparisons.append(Comparison(reader.term(left), str(symbol), reader.term(right)))
    known = {term for atom in atoms for term in atom}
    for variable in variables_in(tree):
        with placed(variable):
            if reader.term(variable) not in known:
                name = variable.children[0]
                raise InputError(f"{name} gets no value; use it in an atom after “:-”")
    return Query(tuple(dict.fromkeys(head)), tuple(atoms), tuple(comparisons))


class _Reader:
    def __init__(self, snapshot: Snapshot, terms: TermReader) -> None:
        self._terms = terms
        self._find = cache(lambda text, as_property: find(snapshot, text.strip("`"), as_property))

    def term(self, node: Node) -> Term:
        with placed(node):
            if rule(node) == "name":
                return self._find(str(node.children[0]), False)
            return self._terms(node)

    def condition(self, node: Node) -> tuple[Term, Term]:
        attribute, value = node.children
        if rule(attribute) == "variable":
            return self.term(attribute), self.term(value)
        token, declared = attribute.children[0], self._terms.namespaces
        with placed(attribute):
            if token.type in ("ATTRIBUTE", "QUOTED_NAME"):
                return _ordinary(self._find(str(token), True)), self.term(value)
            word, _, prefix = token.partition(":")
            is_word = token.type == "PREFIXED_ATTRIBUTE" and word not in declared
            if is_word and prefix in declared and _could_be_local_name(value):
                # In `kind:ex:Town`, only the declared prefixes tell which colon is whose.
                concept = self._terms.iri(f"{prefix}:{value.children[0]}")
                return _ordinary(self._find(word, True)), concept
            return _ordinary(self._terms.iri(str(token))), self.term(value)


def _could_be_local_name(node: Node) -> bool:
    return node.children[0].type in ("NAME", "NUMBER", "BOOLEAN")


def _ordinary(attribute: Term) -> Term:
    if is_reserved(attribute):
        raise InputError("events and lifespans are not attributes; ask for them with Select")
    return attribute


def _group(value: Term | Group) -> Group:
    return (value,) if isinstance(value, str) else value

"""A snapshot as a read-only rdflib graph."""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NoReturn

import rdflib
from rdflib.graph import ModificationException
from rdflib.plugins.stores.memory import SimpleMemory
from rdflib.term import Node

from evostudio.errors import InputError
from evostudio.rdf.terms import Term, iri, is_blank, is_iri, literal, split_literal
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store


def as_graph(snapshot: Snapshot) -> rdflib.Graph:
    graph = rdflib.Graph(store=_SnapshotStore(snapshot), bind_namespaces="none")
    for name, namespace in snapshot.prefixes.namespaces.items():
        graph.bind(name, namespace)
    return graph


@lru_cache(maxsize=1 << 14)
def to_node(term: Term) -> Node:
    if is_iri(term):
        return rdflib.URIRef(term[1:-1])
    if is_blank(term):
        return rdflib.BNode(term[2:])
    text, language, datatype = split_literal(term)
    made = rdflib.Literal(text, language or None, datatype[1:-1] or None, normalize=False)
    if str(made) == text:
        return made
    # rdflib tidies the white space of xsd:token even when told not to normalise.
    exact = str.__new__(rdflib.Literal, text)
    for slot in rdflib.Literal.__slots__:
        setattr(exact, slot, getattr(made, slot))
    return exact


def to_term(node: Node) -> Term:
    if isinstance(node, rdflib.Literal):
        return literal(str(node), node.language or "", iri(node.datatype) if node.datatype else "")
    if isinstance(node, rdflib.URIRef):
        return iri(str(node))
    if isinstance(node, rdflib.BNode):
        return f"_:{node}"
    raise InputError(f"{node!r} is not an rdflib URIRef, BNode or Literal")


class _SnapshotStore(SimpleMemory):
    """Takes only its handling of prefixes from the base class."""

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__()
        self._snapshot = snapshot

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        try:
            pattern = [None if node is None else to_term(node) for node in triple_pattern]
        except InputError:
            return
        for triple in list(self._open().triples(*pattern)):
            yield tuple(map(to_node, triple)), iter(())

    def __len__(self, context: Any = None) -> int:
        return len(self._open())

    def add(self, *arguments: Any, **options: Any) -> NoReturn:
        raise ModificationException

    def remove(self, *arguments: Any, **options: Any) -> NoReturn:
        raise ModificationException

    def _open(self) -> Snapshot:
        """A graph may outlive the `with` block of its project."""
        store = self._snapshot.store
        if store.connection.closed:
            self._snapshot = Snapshot(Store(store.path), self._snapshot.version)
            weakref.finalize(self, self._snapshot.store.close)
        return self._snapshot

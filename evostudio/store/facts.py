"""Gather what the browsing indexes need to know about the entities that a commit touched."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from operator import itemgetter

from evostudio.changes.evolution import is_edge
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.connection import Connection, array
from evostudio.store.guarding import EDGE_TEXT
from evostudio.store.interning import Terms
from evostudio.store.writing import Written

SELF, UNNAMED = "=", "_"
"""Stand-ins for objects, so that entities of the same shape have equal facts."""

Fact = tuple[Term, Term, int]
"""A predicate, an object and the number of a stamp."""

_HIERARCHICAL = (v.SUBCLASS_OF, v.SUBPROPERTY_OF)
_LINKING = frozenset((*_HIERARCHICAL, v.TYPE))
_INDEXED = _LINKING.union(v.LABELS, v.SYNONYMS)


class Facts:
    """Everything ever stated about each touched entity that bears on its names and places.

    The commit itself holds all there is about an entity that it brought, so only the others
    are read from the tables.
    """

    def __init__(self, connection: Connection, terms: Terms, written: Written) -> None:
        self._connection, self._terms = connection, terms
        self.links: dict[Term, list[Fact]] = defaultdict(list)
        self.names: dict[Term, list[Fact]] = defaultdict(list)
        self.stamps: dict[Term, list[int]] = defaultdict(list)
        """The stamps of the triples whose subject it is."""
        self.as_parent: dict[Term, dict[Term, set[int]]] = {
            predicate: defaultdict(set) for predicate in _HIERARCHICAL
        }
        """By predicate, the stamps of the links from its children."""
        self.relinked: dict[Term, set[tuple[Term, Term]]] = {p: set() for p in _LINKING}
        """By predicate, the links between two entities that the commit changed."""
        for change in written.changes:
            # An edge holds at all times, which says nothing about when its source exists.
            stating = (
                [t for t in change.triples if not is_edge(t[1])]
                if change.reserved
                else change.triples
            )
            self._note_subjects(set(map(itemgetter(0), stating)), change.after)
            self._note([t for t in change.triples if t[1] in _INDEXED], change.after)
        touched = set(self.stamps).union(*(map(itemgetter(1), r) for r in self.relinked.values()))
        self.entities = dict(sorted((written.term_ids[term], term) for term in touched))
        self.older = {n: term for n, term in self.entities.items() if n < written.first_new_term}
        if self.older:
            self._read_older()

    def _note_subjects(self, subjects: Iterable[Term], stamp: int) -> None:
        for subject in subjects:
            if subject[0] == "<":
                self.stamps[subject].append(stamp)

    def _note(self, triples: Iterable[tuple[Term, Term, Term]], stamp: int) -> None:
        for s, p, o in triples:
            if s[0] != "<":
                continue
            if p not in _LINKING:
                self.names[s].append((p, o, stamp))
                continue
            self.links[s].append((p, SELF if s == o else UNNAMED if o[0] == "_" else o, stamp))
            if o[0] == "<":
                self.relinked[p].add((s, o))
                if p != v.TYPE:
                    self.as_parent[p][o].add(stamp)

    def _read_older(self) -> None:
        rows, wanted, older = self._connection.rows, array(self.older), self.older
        for entity in older.values():
            self.links[entity], self.names[entity], self.stamps[entity] = [], [], []
        named = {number: term for term, number in self._terms.ids(_INDEXED).items()}
        sql = f"""select s, p, iif(s = o, '{SELF}', iif(text glob '_*', '{UNNAMED}', text)), stamp
                  from json_each(?) cross join triples on s = value cross join terms on terms.id = o
                  where +p in ({",".join(map(str, named))})"""
        for s, p, value, stamp in rows(sql, wanted):
            facts = self.links if named[p] in _LINKING else self.names
            facts[older[s]].append((named[p], value, stamp))
        sql = f"""select distinct s, stamp from json_each(?) cross join triples on s = value
                  cross join terms on terms.id = p where not ({EDGE_TEXT})"""
        for s, stamp in rows(sql, wanted):
            self.stamps[older[s]].append(stamp)
        sql = """select distinct o, stamp from json_each(?)
                 cross join triples on p = ? and o = value
                 cross join terms on terms.id = s where text glob '<*'"""
        for predicate, stamps in self.as_parent.items():
            for o, stamp in rows(sql, wanted, self._terms.id(predicate)):
                stamps[older[o]].add(stamp)

"""Gather what the browsing indexes need to know about the entities that a commit touched."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import itemgetter

from evostudio.changes.evolution import is_edge
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.store.connection import Connection, array
from evostudio.store.guarding import EDGE_TEXT
from evostudio.store.interning import Terms, Times
from evostudio.store.writing import Written
from evostudio.time.element import Element, union

SELF, UNNAMED = "=", "_"
"""Stand-ins for objects, so that entities of the same shape have equal facts."""

Fact = tuple[Term, Term, int]
"""A predicate, an object and the number of a stamp."""

_HIERARCHICAL = (v.SUBCLASS_OF, v.SUBPROPERTY_OF)
"""In the order of their trees."""
_MANY_CHILDREN = 200
_LINKING = frozenset((*_HIERARCHICAL, v.TYPE))
_INDEXED = _LINKING.union(v.LABELS, v.SYNONYMS)
_CHILDREN = """select distinct o, stamp from json_each(?) cross join triples on p = ? and o = value
               cross join terms on terms.id = s where text glob '<*'"""


class Facts:
    """Everything ever stated about each touched entity that bears on its names and places.

    The commit itself holds all there is about an entity that it brought, so only the others
    are read from the tables.
    """

    def __init__(
        self, connection: Connection, terms: Terms, times: Times, written: Written
    ) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self.links: dict[Term, list[Fact]] = defaultdict(list)
        self.names: dict[Term, list[Fact]] = defaultdict(list)
        self.stamps: dict[Term, list[int]] = defaultdict(list)
        """The stamps of the triples whose subject it is."""
        self.as_parent: dict[Term, dict[Term, set[int]]] = {
            predicate: defaultdict(set) for predicate in _HIERARCHICAL
        }
        """By predicate, stamps that say when it is a parent: mostly those of the links to it."""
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
            self._read_children(written)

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

    def _read_children(self, written: Written) -> None:
        rows, times, older = self._connection.rows, self._times, self.older
        for tree, predicate in enumerate(_HIERARCHICAL):
            link, stamps = self._terms.id(predicate), self.as_parent[predicate]
            sql = """select value from json_each(?)
                     where (select 1 from triples where p = ? and o = value limit 1 offset ?)"""
            found = rows(sql, array(older), link, _MANY_CHILDREN)
            busy = {n for (n,) in found if older[n] != v.THING}  # That has no rows to go by.
            for o, stamp in rows(_CHILDREN, array(older.keys() - busy), link):
                stamps[older[o]].add(stamp)
            if busy:
                lost = union(
                    {times[c.before] - times[c.after] for c in written.changes if c.before}
                )
                for parent in busy:
                    stamps[older[parent]].update(self._still_listed(parent, tree, link, lost))

    def _still_listed(self, parent: int, tree: int, link: int, lost: Element) -> Iterator[int]:
        """A parent stays in its tree where no triple lost time, and elsewhere needs one child."""
        sql = "select stamp from outline where entity = ? and +tree = ?"
        listed = union(self._times[n] for (n,) in self._connection.rows(sql, parent, tree))
        yield self._times.id(listed - lost)
        doubtful = listed & lost
        children = self._connection.stream(_CHILDREN, array([parent]), link)
        while doubtful and (child := next(children, None)):
            yield child[1]
            doubtful -= self._times[child[1]]

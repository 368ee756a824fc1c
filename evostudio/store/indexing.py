"""Keep the browsing indexes in step with the triples.

`outline` holds each tree's rows, sorted, with the stamp during which each shows. `entities` and
`words` serve search. They let the window page through a project of any size, and hold nothing
that the triples do not.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache
from itertools import chain, islice
from math import inf

from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, is_literal, local_name, split_literal
from evostudio.store.concept_index import CONCEPT_TREE, ConceptIndexer
from evostudio.store.connection import Connection, array
from evostudio.store.facts import SELF, Fact, Facts
from evostudio.store.interning import Terms, Times
from evostudio.store.naming import searchable, sort_key, spaced
from evostudio.store.rings import maybe_on_cycles
from evostudio.store.writing import Written
from evostudio.time.element import NEVER, Element, union


class Tree(IntEnum):
    CLASSES = 0
    PROPERTIES = 1
    INDIVIDUALS = 2
    CONCEPTS = CONCEPT_TREE


PARENT_PREDICATE = {
    Tree.CLASSES: v.SUBCLASS_OF,
    Tree.PROPERTIES: v.SUBPROPERTY_OF,
    Tree.INDIVIDUALS: v.TYPE,
    Tree.CONCEPTS: v.BROADER,
}
TOP = 0
"""The parent of a tree's top-level rows."""
GROUPS = -1
"""The parent of the classes under which individuals are listed."""

_WORDS_AT_ONCE = 30_000
_HIERARCHIES = {Tree.CLASSES: v.CLASS_TYPES, Tree.PROPERTIES: v.PROPERTY_TYPES}
_DECLARING = frozenset((*v.CLASS_TYPES, *v.PROPERTY_TYPES, v.INDIVIDUAL, v.THING))

_Stamps = tuple[int, ...]
_Place = tuple[Term, int, int]
"""A parent (empty at the top), a tree and the number of a stamp."""


class Indexer:
    def __init__(self, connection: Connection, terms: Terms, times: Times, commit: int) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self._commit = commit
        self._places = cache(self._find_places)
        self._any_of = cache(lambda stamps: union(times[stamp] for stamp in stamps))
        self._recency = cache(self._find_recency)

    def update(self, written: Written) -> None:
        """Redo the rows of every entity that a commit touched."""
        facts, ids = Facts(self._connection, self._terms, self._times, written), written.term_ids
        stale = [(number,) for number in facts.older]
        for table, column in (("outline", "entity"), ("entities", "id"), ("words", "rowid")):
            self._connection.run_many(f"delete from {table} where {column} = ?", stale)
        types = self._insert(facts, ids)
        self._regroup(array(types.union(facts.older)))
        ConceptIndexer(self._connection, self._terms, self._times).update(written, facts.older)
        for tree in _HIERARCHIES:
            links = facts.relinked[PARENT_PREDICATE[tree]]
            self._find_rings(tree, [(ids[s], ids[o]) for s, o in links], written.first_new_term)

    def _insert(self, facts: Facts, ids: dict[Term, int]) -> set[int]:
        """Write the entities' rows, and return the classes under which any is an individual."""
        connection, links, names = self._connection, facts.links, facts.names
        as_class, as_property = (facts.as_parent[PARENT_PREDICATE[tree]] for tree in _HIERARCHIES)
        linked = {fact[1] for entity in facts.older.values() for fact in links[entity]}
        parents = self._terms.ids(linked) | {"": TOP}
        outline: list[tuple[int, int, str, int, int]] = []
        rows: list[object] = []
        words: dict[int, str] = {}
        for number, entity in facts.entities.items():
            used = tuple(as_class.get(entity, ())), tuple(as_property.get(entity, ()))
            own = tuple(facts.stamps.get(entity, ()))
            stamp, places = self._places(tuple(links.get(entity, ())), own, used)
            sort, words[number] = self._names(entity, names.get(entity, ()))
            parents[SELF] = number
            for parent, tree, time in places if entity != v.THING else ():
                above = parents[parent] if parent in parents else ids[parent]
                outline.append((above, tree, sort, number, time))
            rows += (number, sort, stamp)
        with connection.loading("outline", len(outline)):
            connection.insert("outline", 5, list(chain.from_iterable(sorted(outline))))
        with connection.loading("entities", len(words)):
            connection.insert("entities", 3, rows)
        # In few statements, since FTS5 writes a segment for each and then has to merge them.
        sql = "insert into words (rowid, text) select cast(key as int), value from json_each(?)"
        unwritten = iter(words.items())
        while batch := dict(islice(unwritten, _WORDS_AT_ONCE)):
            connection.run(sql, json.dumps(batch, ensure_ascii=False))
        return {row[0] for row in outline if row[1] == Tree.INDIVIDUALS} - {TOP}

    def _regroup(self, classes: str) -> None:
        """A class heads a group of individuals for as long as it has any."""
        self._connection.run(
            "delete from outline where entity in (select value from json_each(?)) and +parent = ?",
            classes,
            GROUPS,
        )
        groups = self._connection.rows(
            """select value, entities.sort, group_concat(distinct outline.stamp) from json_each(?)
               cross join outline on outline.parent = value and tree = ?
               cross join entities on entities.id = value group by value""",
            classes,
            Tree.INDIVIDUALS,
        )
        rows: list[object] = []
        for group, sort, stamps in groups:
            during = self._any_of(tuple(map(int, stamps.split(","))))
            rows += (GROUPS, Tree.INDIVIDUALS, sort, group, self._times.id(during))
        self._connection.insert("outline", 5, rows)

    def _find_places(
        self, links: tuple[Fact, ...], own: _Stamps, used: tuple[_Stamps, _Stamps]
    ) -> tuple[int, list[_Place]]:
        """When an entity exists, and where in the trees it shows when."""

        def when(predicate: Term, values: Sequence[Term] = ()) -> Element:
            found = (t for p, o, t in links if p == predicate and (not values or o in values))
            return union(self._times[stamp] for stamp in found)

        def under(tree: Tree, during: Element, parents: Iterable[tuple[Term, int]]) -> None:
            top = during
            for parent, stamp in parents:
                if parent == SELF or (is_iri(parent) and parent != v.THING):
                    places.append((parent, tree, self._times.id(self._times[stamp] & during)))
                    top -= self._times[stamp] if parent != SELF else NEVER
            if top:
                places.append(("", tree, self._times.id(top)))

        places: list[_Place] = []
        in_hierarchy = NEVER
        for (tree, types), as_parent in zip(_HIERARCHIES.items(), used, strict=True):
            predicate = PARENT_PREDICATE[tree]
            during = when(v.TYPE, types) | when(predicate) | self._any_of(as_parent)
            under(tree, during, ((o, t) for p, o, t in links if p == predicate))
            in_hierarchy |= during
        individual = (self._any_of(own) - in_hierarchy) | when(v.TYPE, [v.INDIVIDUAL])
        classes = ((o, t) for p, o, t in links if p == v.TYPE and o not in _DECLARING)
        under(Tree.INDIVIDUALS, individual, classes)
        return self._times.id(in_hierarchy | individual), places

    def _names(self, entity: Term, facts: Sequence[Fact]) -> tuple[str, str]:
        """The key of the latest label, and all the words that the entity was ever known by."""
        local = local_name(entity)
        labels: list[tuple[float, bool, bool, str]] = []
        texts = [local, spaced(local)]
        for predicate, value, stamp in facts:
            if is_literal(value):
                text, language, _ = split_literal(value)
                texts += (text, spaced(text)) if " " not in text else (text,)
                if predicate in v.LABELS and (recency := self._recency(stamp)) > -inf:
                    foreign = language.partition("-")[0] not in ("", "en")
                    labels.append((-recency, predicate != v.LABEL, foreign, text))
        label = min(labels)[-1] if labels else local
        return sort_key(label), searchable(" ".join(dict.fromkeys(texts)))

    def _find_recency(self, stamp: int) -> float:
        ends = [box[0][1] for box in self._times[stamp].section(self._commit).boxes(1)]
        return max((inf if end is None else end for end in ends), default=-inf)

    def _find_rings(self, tree: Tree, links: list[tuple[int, int]], first_new: int) -> None:
        """Note the entities that may be in a cycle at some time, and so lack a path to the top."""
        sql = "select s, o from json_each(?) cross join triples on s = value and p = ? and s != o"
        predicate = self._terms.id(PARENT_PREDICATE[tree])
        # All the links of a new entity are among those that changed, and need not be read.
        edges = [(child, parent) for child, parent in links if first_new <= child != parent]
        starts = {entity for link in links for entity in link if entity < first_new}
        seen = {entity for link in links for entity in link}
        while starts:
            found = self._connection.rows(sql, array(starts), predicate)
            edges += found
            starts = {parent for _, parent in found} - seen
            seen |= starts
        rows = {(tree, entity) for entity in maybe_on_cycles(edges)}
        self._connection.run_many("insert or ignore into rings values (?, ?)", rows)

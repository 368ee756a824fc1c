"""Keep the browsing indexes in step with the triples.

`outline` holds each tree's rows, sorted, with the stamp during which each shows. `entities` and
`words` serve search. They let the window page through a project of any size, and hold nothing
that the triples do not.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache
from itertools import chain

from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, is_literal, local_name, split_literal
from evostudio.store.connection import Connection, array
from evostudio.store.interning import Terms, Times
from evostudio.store.naming import sort_key, spaced
from evostudio.store.writing import Written
from evostudio.time.element import NEVER, Element, union


class Tree(IntEnum):
    CLASSES = 0
    PROPERTIES = 1
    INDIVIDUALS = 2


PARENT_PREDICATE = {
    Tree.CLASSES: v.SUBCLASS_OF,
    Tree.PROPERTIES: v.SUBPROPERTY_OF,
    Tree.INDIVIDUALS: v.TYPE,
}
TOP = 0
"""The parent of a tree's top-level rows."""
GROUPS = -1
"""The parent of the classes under which individuals are listed."""

_HIERARCHIES = {Tree.CLASSES: v.CLASS_TYPES, Tree.PROPERTIES: v.PROPERTY_TYPES}
_NAMING = frozenset(v.LABELS + v.SYNONYMS)
_LINKING = frozenset(PARENT_PREDICATE.values())
_DECLARING = frozenset((*v.CLASS_TYPES, *v.PROPERTY_TYPES, v.INDIVIDUAL, v.THING))
_SELF, _UNNAMED = "=", "_"

_Fact = tuple[Term, Term, int]
"""A predicate, an object and the number of a stamp."""
_Place = tuple[Term, int, int]
"""A parent (empty at the top), a tree and the number of a stamp."""


class Indexer:
    def __init__(self, connection: Connection, terms: Terms, times: Times, commit: int) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self._commit = commit
        self._places = cache(self._find_places)
        self._any_of = cache(lambda ids: union(times[int(n)] for n in ids.split(",") if n))
        self._recency = cache(self._find_recency)

    def update(self, written: Written) -> None:
        """Redo the rows of every entity that a commit touched."""
        triples = [change.triple for change in written.changes if change.triple[0][0] == "<"]
        links = [triple for triple in triples if triple[1] in _LINKING and triple[2][0] == "<"]
        touched = {triple[0] for triple in triples} | {triple[2] for triple in links}
        ids = written.term_ids
        self._rewrite(dict(sorted((ids[term], term) for term in touched)))
        for tree in _HIERARCHIES:
            self._find_rings(tree, {ids[s] for s, p, _ in links if p == PARENT_PREDICATE[tree]})

    def _rewrite(self, entities: dict[int, Term]) -> None:
        wanted, connection = array(entities), self._connection
        links, names = self._facts(wanted, _LINKING), self._facts(wanted, _NAMING)
        stamps = self._stamps(wanted)
        as_class, as_property = (self._as_parent(wanted, tree) for tree in _HIERARCHIES)
        parents = self._terms.ids({fact[1] for facts in links.values() for fact in facts})
        parents[""] = TOP
        outline: list[tuple[int, int, str, int, int]] = []
        rows: list[object] = []
        words: list[object] = []
        for number, entity in entities.items():
            used = as_class.get(number, ""), as_property.get(number, "")
            stamp, places = self._places(tuple(links.get(number, ())), stamps[number] or "", used)
            sort, text = self._names(entity, names.get(number, ()))
            parents[_SELF] = number
            if entity != v.THING:
                outline += [(parents[p], tree, sort, number, time) for p, tree, time in places]
            rows += (number, sort, stamp)
            words += (number, text)
        known = connection.rows(
            "select entities.id from json_each(?) cross join entities on entities.id = value",
            wanted,
        )
        for table, column in (("outline", "entity"), ("entities", "id"), ("words", "rowid")):
            connection.run_many(f"delete from {table} where {column} = ?", known)
        with connection.loading("outline", len(outline)):
            connection.insert("outline", 5, list(chain.from_iterable(sorted(outline))))
        with connection.loading("entities", len(entities)):
            connection.insert("entities", 3, rows)
        connection.insert("words (rowid, text)", 2, words)
        types = {row[0] for row in outline if row[1] == Tree.INDIVIDUALS} - {TOP}
        self._regroup(array(types | {number for (number,) in known}))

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
        rows = [
            (GROUPS, Tree.INDIVIDUALS, sort, group, self._times.id(self._any_of(stamps)))
            for group, sort, stamps in groups
        ]
        self._connection.insert("outline", 5, list(chain.from_iterable(rows)))

    def _facts(self, wanted: str, predicates: Iterable[Term]) -> dict[int, list[_Fact]]:
        named = {number: term for term, number in self._terms.ids(predicates).items()}
        rows = self._connection.rows(
            f"""select s, p, iif(s = o, '{_SELF}', iif(text glob '_*', '{_UNNAMED}', text)), stamp
                from json_each(?) cross join triples on s = value cross join terms on terms.id = o
                where +p in ({",".join(map(str, named))})""",
            wanted,
        )
        facts = defaultdict(list)
        for subject, predicate, value, stamp in rows:
            facts[subject].append((named[predicate], value, stamp))
        return facts

    def _stamps(self, wanted: str) -> dict[int, str | None]:
        sql = """select value, (select group_concat(distinct stamp) from triples where s = value)
                 from json_each(?)"""
        return dict(self._connection.rows(sql, wanted))

    def _as_parent(self, wanted: str, tree: Tree) -> dict[int, str]:
        sql = """select o, group_concat(distinct stamp) from json_each(?)
                 cross join triples on p = ? and o = value
                 cross join terms on terms.id = s where text glob '<*' group by o"""
        return dict(self._connection.rows(sql, wanted, self._terms.id(PARENT_PREDICATE[tree])))

    def _find_places(
        self, links: tuple[_Fact, ...], own: str, used: tuple[str, str]
    ) -> tuple[int, list[_Place]]:
        """When an entity exists, and where in the trees it shows when."""

        def when(predicate: Term, values: Sequence[Term] = ()) -> Element:
            found = (t for p, o, t in links if p == predicate and (not values or o in values))
            return union(self._times[stamp] for stamp in found)

        def under(tree: Tree, during: Element, parents: Iterable[tuple[Term, int]]) -> None:
            top = during
            for parent, stamp in parents:
                if parent == _SELF or (is_iri(parent) and parent != v.THING):
                    places.append((parent, tree, self._times.id(self._times[stamp] & during)))
                    top -= self._times[stamp] if parent != _SELF else NEVER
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

    def _names(self, entity: Term, facts: Sequence[_Fact]) -> tuple[str, str]:
        """The key of the latest label, and all the words that the entity was ever known by."""
        local = local_name(entity)
        best: tuple[object, ...] = ()
        label, texts = local, [local, spaced(local)]
        for predicate, value, stamp in facts:
            if is_literal(value):
                text, language, _ = split_literal(value)
                texts += (text, spaced(text)) if " " not in text else (text,)
                rank = (self._recency(stamp), predicate == v.LABEL, language[:2] in ("", "en"))
                if predicate in v.LABELS and rank > best:
                    best, label = rank, text
        return sort_key(label), "\n".join(dict.fromkeys(texts))

    def _find_recency(self, stamp: int) -> float:
        ends = [box[0][1] for box in self._times[stamp].section(self._commit).boxes(1)]
        return max((float("inf") if end is None else end for end in ends), default=-float("inf"))

    def _find_rings(self, tree: Tree, starts: set[int]) -> None:
        """Note the entities that may be in a cycle at some time, and so lack a path to the top."""
        sql = "select s, o from json_each(?) cross join triples on s = value and p = ? and s != o"
        predicate = self._terms.id(PARENT_PREDICATE[tree])
        edges: list[tuple[int, int]] = []
        seen = set(starts)
        while starts:
            found = self._connection.rows(sql, array(starts), predicate)
            edges += found
            starts = {parent for _, parent in found} - seen
            seen |= starts
        edges = _without_dead_ends([(b, a) for a, b in _without_dead_ends(edges)])
        rows = {(tree, entity) for entity, _ in edges}
        self._connection.run_many("insert or ignore into rings values (?, ?)", rows)


def _without_dead_ends(edges: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The edges that can be reached from a cycle."""
    incoming = Counter([target for _, target in edges])
    targets = defaultdict(list)
    for source, target in edges:
        targets[source].append(target)
    free = [node for node in targets if node not in incoming]
    for node in free:
        for target in targets.pop(node, ()):
            incoming[target] -= 1
            if not incoming[target]:
                free.append(target)
    return [(source, target) for source, found in targets.items() for target in found]

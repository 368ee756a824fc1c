"""The rows of the SKOS tree, whose links a file may state from either end."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_iri, local_name
from evostudio.store.connection import Connection, array
from evostudio.store.interning import Terms, Times
from evostudio.store.naming import sort_key
from evostudio.store.rings import maybe_on_cycles
from evostudio.store.writing import Written
from evostudio.time.element import NEVER, Element, union

CONCEPT_TREE = 3
_UPWARD, _DOWNWARD = (v.BROADER, v.TOP_CONCEPT_OF, v.IN_SCHEME), (v.NARROWER, v.HAS_TOP_CONCEPT)
_LINKS, _TYPES = frozenset(_UPWARD + _DOWNWARD), (v.CONCEPT, v.SCHEME)


class ConceptIndexer:
    """A concept shows under its broader ones, and under its scheme while it has none."""

    def __init__(self, connection: Connection, terms: Terms, times: Times) -> None:
        self._connection, self._terms, self._times = connection, terms, times
        self._ids = terms.ids((*_LINKS, *_TYPES))

    def update(self, written: Written, relisted: Iterable[int]) -> None:
        """`relisted` are the entities whose rows the main index has just dropped."""
        if not self._ids:
            return
        triples = chain.from_iterable(change.triples for change in written.changes)
        ends = {end for s, p, o in triples if p in _LINKS for end in (s, o)}
        triples = chain.from_iterable(change.triples for change in written.changes)
        ends |= {s for s, p, o in triples if o in _TYPES and p == v.TYPE}
        wanted = array({written.term_ids[end] for end in ends if is_iri(end)}.union(relisted))
        self._connection.run(
            "delete from outline where entity in (select value from json_each(?)) and +tree = ?",
            wanted,
            CONCEPT_TREE,
        )
        places = self._places(wanted)
        sorts = self._sorts(places)
        rows = [
            (parent, CONCEPT_TREE, sorts[concept], concept, self._times.id(stamp))
            for concept, parents in places.items()
            for parent, stamp in parents.items()
            if stamp
        ]
        self._connection.insert("outline", 5, list(chain.from_iterable(sorted(rows))))
        self._find_rings(set(places))

    def _places(self, wanted: str) -> dict[int, dict[int, Element]]:
        """For each concept and scheme, when it shows under which parent. 0 is the top."""
        exists: dict[int, Element] = defaultdict(lambda: NEVER)
        above: dict[int, dict[int, Element]] = defaultdict(lambda: defaultdict(lambda: NEVER))
        schemes: dict[int, dict[int, Element]] = defaultdict(dict)
        for kind in _TYPES:
            sql = """select s, stamp from json_each(?)
                     cross join triples on s = value and p = ? and o = ?"""
            ids = self._terms.id(v.TYPE), self._ids.get(kind)
            for entity, stamp in self._connection.rows(sql, wanted, *ids):
                exists[entity] |= self._times[stamp]
        for link in _LINKS & self._ids.keys():
            child, parent = "so" if link in _UPWARD else "os"
            for entity, _, stamp in self._linked(wanted, link, parent, child):
                exists[entity] |= stamp
            for entity, other, stamp in self._linked(wanted, link, child, parent):
                exists[entity] |= stamp
                if link == v.IN_SCHEME:
                    schemes[entity][other] = stamp
                else:
                    above[entity][other] |= stamp
        for entity, during in exists.items():
            parents = above[entity]
            loose = during - union(stamp for other, stamp in parents.items() if other != entity)
            for scheme, stamp in schemes[entity].items():
                parents[scheme] |= stamp & loose
            parents[0] = during - union(
                stamp for other, stamp in parents.items() if other != entity
            )
        return above

    def _linked(
        self, wanted: str, link: Term, own: str, other: str
    ) -> list[tuple[int, int, Element]]:
        sql = f"""select {own}, {other}, stamp from json_each(?)
                  cross join triples on {own} = value and p = ?
                  cross join terms on terms.id = {other} where text glob '<*'"""
        rows = self._connection.rows(sql, wanted, self._ids[link])
        return [(entity, end, self._times[stamp]) for entity, end, stamp in rows]

    def _sorts(self, concepts: Iterable[int]) -> dict[int, str]:
        sql = """select terms.id, sort, text from json_each(?) cross join terms on terms.id = value
                 left join entities on entities.id = value"""
        rows = self._connection.rows(sql, array(concepts))
        return {number: sort or sort_key(local_name(text)) for number, sort, text in rows}

    def _find_rings(self, starts: set[int]) -> None:
        sql = """select entity, outline.parent from json_each(?)
                 cross join outline on entity = value
                 where +tree = ? and +outline.parent not in (0, entity)"""
        links, seen = [], set(starts)
        while starts:
            found = self._connection.rows(sql, array(starts), CONCEPT_TREE)
            links += found
            starts = {parent for _, parent in found} - seen
            seen |= starts
        rows = [(CONCEPT_TREE, entity) for entity in maybe_on_cycles(links)]
        self._connection.run_many("insert or ignore into rings values (?, ?)", rows)

"""Page through a snapshot's trees, and find its entities by name."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from weakref import WeakKeyDictionary

from evostudio.rdf.terms import Term
from evostudio.store.connection import array
from evostudio.store.indexing import GROUPS, TOP, Tree
from evostudio.store.naming import sort_key, words
from evostudio.store.overlay import WithImports
from evostudio.store.snapshot import Snapshot

_Row = tuple[Term, int]
"""An entity, and the number of the stamp during which it shows."""

_PATIENCE, _FEW = 1000, 5000
_TEXT = "cross join terms on terms.id = entities.id"
_NOT_ABSENT = "stamp not in (select value from json_each(?))"
_few: WeakKeyDictionary[Snapshot, str | None] = WeakKeyDictionary()


def outline_of(snapshot: Snapshot) -> Outline:
    return _WithImports(snapshot) if isinstance(snapshot, WithImports) else Outline(snapshot)


class Outline:
    """Rows come in the order of their latest labels, which is the index's own."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._store = snapshot, snapshot.store

    def children(self, tree: Tree, parent: Term | None, limit: int | None = None) -> list[Term]:
        """The first rows under `parent`, or at the top."""
        number = self._store.terms.ids([parent]).get(parent) if parent else TOP
        return [] if number is None else list(islice(self._under(tree, number), limit))

    def groups(self, limit: int | None = None) -> list[Term]:
        """The classes that have individuals."""
        return list(islice(self._under(Tree.INDIVIDUALS, GROUPS), limit))

    def places(self, entity: Term) -> list[tuple[Tree, Term | None]]:
        """Each tree and parent under which the entity shows."""
        rows = self._store.connection.rows(
            """select tree, text, stamp from outline left join terms on terms.id = parent
               where entity = ? and +parent != ? order by tree, text""",
            self._store.terms.id(entity),
            GROUPS,
        )
        return [(Tree(tree), parent) for tree, parent, stamp in rows if self._snapshot.holds(stamp)]

    def ring_candidates(self, tree: Tree) -> list[Term]:
        """Every entity that is in a cycle is among these."""
        sql = "select text from rings join terms on terms.id = entity where tree = ? order by text"
        return [text for (text,) in self._store.connection.rows(sql, tree)]

    def starting_with(self, text: str) -> Iterator[Term]:
        """Entities whose latest label starts with `text`, an exact match first."""
        key = sort_key(text)
        bounds = key, f"{key}\U0010ffff"

        def among(few: str) -> Iterator[_Row]:
            sql = f"""select text, stamp from json_each(?)
                      cross join entities on entities.id = value {_TEXT}
                      where +sort >= ? and +sort < ? order by sort, entities.id"""
            return self._store.connection.stream(sql, few, *bounds)

        sql = f"""select text, stamp from entities {_TEXT} where sort >= ? and sort < ?
                  and {_NOT_ABSENT} order by sort, entities.id"""
        return self._present(sql, bounds, among)

    def having_words(self, text: str) -> Iterator[Term]:
        """Entities for which each word of `text` starts a word of some name, past or present."""
        starts = words(text)
        if not starts:
            return iter(())

        def among(few: str) -> Iterator[_Row]:
            sql = f"""select terms.text, stamp, words.text from json_each(?)
                      cross join entities on entities.id = value
                      cross join words on words.rowid = value {_TEXT}"""
            for entity, stamp, names in self._store.connection.stream(sql, few):
                have = words(names)
                if all(any(word.startswith(start) for word in have) for start in starts):
                    yield entity, stamp

        sql = f"""select terms.text, stamp from words
                  cross join entities on entities.id = words.rowid {_TEXT}
                  where words match ? and {_NOT_ABSENT}"""
        return self._present(sql, [" ".join(f'"{word}"*' for word in starts)], among)

    def _under(self, tree: Tree, parent: int) -> Iterator[Term]:
        def among(few: str) -> Iterator[_Row]:
            sql = """select text, stamp from json_each(?) cross join outline on entity = value
                     cross join terms on terms.id = entity
                     where +outline.parent = ? and +tree = ? order by sort, entity"""
            return self._store.connection.stream(sql, few, parent, tree.value)

        sql = f"""select text, stamp from outline cross join terms on terms.id = entity
                  where parent = ? and tree = ? and {_NOT_ABSENT} order by sort, entity"""
        # A concept, or a class that heads individuals, may show without being in `entities`.
        listed = tree is not Tree.CONCEPTS and parent != GROUPS
        return self._present(sql, (parent, tree), among if listed else None)

    def _present(
        self, sql: str, parameters: Sequence[object], among: Callable[[str], Iterator[_Row]] | None
    ) -> Iterator[Term]:
        """The rows that hold. If many do not, the rest are found without reading each of those.

        `among` gives the same rows in the same order, from a list of the entities that exist.
        """
        stream, holds = self._store.connection.stream, self._snapshot.holds
        shown, absent = 0, list[int]()
        for text, stamp in stream(sql, *parameters, "[]"):
            if holds(stamp):
                shown += 1
                yield text
            elif len(absent) < _PATIENCE:
                absent.append(stamp)
            else:
                few = _few_entities(self._snapshot) if among else None
                rows = among(few) if among and few else stream(sql, *parameters, array({*absent}))
                yield from islice((text for text, stamp in rows if holds(stamp)), shown, None)
                return


def _few_entities(snapshot: Snapshot) -> str | None:
    """The numbers of all the snapshot's entities, in order, unless there are many."""
    if snapshot not in _few:
        rows = snapshot.store.connection.rows
        with snapshot.store.connection.reading():
            stamps = rows(
                """with recursive used(n) as (
                       select min(stamp) from entities union all
                       select (select min(stamp) from entities where stamp > n) from used where n
                   ) select n from used where n"""
            )
            sql = (
                "select entities.id from json_each(?) cross join entities on stamp = value limit ?"
            )
            found = rows(sql, array(n for (n,) in stamps if snapshot.holds(n)), _FEW)
        _few[snapshot] = array(sorted(n for (n,) in found)) if len(found) < _FEW else None
    return _few[snapshot]


class _WithImports(Outline):
    """The project's rows, then the imported ones. A parent in either takes a row off the top."""

    def __init__(self, snapshot: WithImports) -> None:
        super().__init__(snapshot.own)
        self._imported = Outline(snapshot.imported)

    def groups(self, limit: int | None = None) -> list[Term]:
        return list(dict.fromkeys(super().groups(limit) + self._imported.groups(limit)))[:limit]

    def children(self, tree: Tree, parent: Term | None, limit: int | None = None) -> list[Term]:
        if parent:
            rows = super().children(tree, parent, limit) + self._imported.children(
                tree, parent, limit
            )
            return list(dict.fromkeys(rows))[:limit]
        tops = chain(self._under(tree, TOP), self._imported._under(tree, TOP))
        found: dict[Term, None] = {}
        for entity in tops:
            if len(found) == limit:
                break
            if (tree, None) in self.places(entity):
                found[entity] = None
        return list(found)

    def places(self, entity: Term) -> list[tuple[Tree, Term | None]]:
        found = list(dict.fromkeys(super().places(entity) + self._imported.places(entity)))
        below = {tree for tree, parent in found if parent and parent != entity}
        # A bare annotation of an imported class does not make it an individual.
        below |= {Tree.INDIVIDUALS for tree, _ in found if tree < Tree.INDIVIDUALS}
        return [(tree, parent) for tree, parent in found if parent or tree not in below]

    def ring_candidates(self, tree: Tree) -> list[Term]:
        return super().ring_candidates(tree) + self._imported.ring_candidates(tree)

    def starting_with(self, text: str) -> Iterator[Term]:
        return chain(super().starting_with(text), self._imported.starting_with(text))

    def having_words(self, text: str) -> Iterator[Term]:
        return chain(super().having_words(text), self._imported.having_words(text))

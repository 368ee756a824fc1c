"""Page through a snapshot's trees, and find its entities by name."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from evostudio.rdf.terms import Term
from evostudio.store.indexing import GROUPS, TOP, Tree
from evostudio.store.naming import sort_key, words
from evostudio.store.overlay import WithImports
from evostudio.store.snapshot import Snapshot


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
        return self._present(
            """select text, stamp from entities cross join terms using (id)
               where sort >= ? and sort < ? order by sort""",
            key,
            f"{key}\U0010ffff",
        )

    def having_words(self, text: str) -> Iterator[Term]:
        """Entities for which each word of `text` starts a word of some name, past or present."""
        query = " ".join(f'"{word}"*' for word in words(text))
        if not query:
            return iter(())
        return self._present(
            """select terms.text, stamp from words cross join entities on entities.id = words.rowid
               cross join terms on terms.id = entities.id where words match ?""",
            query,
        )

    def _under(self, tree: Tree, parent: int) -> Iterator[Term]:
        return self._present(
            """select text, stamp from outline cross join terms on terms.id = entity
               where parent = ? and tree = ? order by sort, entity""",
            parent,
            tree,
        )

    def _present(self, sql: str, *parameters: object) -> Iterator[Term]:
        rows = self._store.connection.stream(sql, *parameters)
        return (text for text, stamp in rows if self._snapshot.holds(stamp))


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

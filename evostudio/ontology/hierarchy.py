"""One of a snapshot's trees, read a page at a time."""

from __future__ import annotations

from collections import deque
from functools import cached_property
from itertools import pairwise

from evostudio.ontology.genus import genera
from evostudio.ontology.labels import Labels
from evostudio.rdf.terms import Term
from evostudio.store.indexing import Tree
from evostudio.store.outline import outline_of
from evostudio.store.snapshot import Snapshot

Path = tuple[Term, ...]
"""A row, named by the entities from the top down to it. The empty path is the tree itself."""


_ROOTS = 200
"""With more roots than this, reading their definitions would slow each change of date."""


class Hierarchy:
    """An entity shows under each of its parents. Individuals are grouped by class."""

    def __init__(self, snapshot: Snapshot, labels: Labels, tree: Tree) -> None:
        self._outline, self._labels, self.tree = outline_of(snapshot), labels, tree
        self._snapshot = snapshot

    def children(self, path: Path, limit: int) -> tuple[list[Term], bool]:
        """The first rows under a path, by label, and whether there are more."""
        if path:
            found = [] if self._ends(path) else self._below(path[-1], limit + 1)
            return self._labels.sorted(found[:limit]), len(found) > limit
        top = self._below(None, limit + 1)
        if self.tree is not Tree.INDIVIDUALS:
            # Parents in other ontologies are known by a bare IRI, and would bury the real roots.
            roots = self._labels.sorted(top[:limit] + self._ring_roots)
            return sorted(roots, key=lambda root: not self._labels.literal(root)), len(top) > limit
        groups = self._labels.sorted(self._outline.groups(limit + 1))
        rows = list(dict.fromkeys(groups + self._labels.sorted(top[:limit])))
        return rows[:limit], len(rows) > limit or len(top) > limit

    def has_children(self, path: Path) -> bool:
        return not self._ends(path) and bool(self._below(path[-1], 1))

    def is_group(self, path: Path) -> bool:
        """Whether the row is a class that heads individuals."""
        return self.tree is Tree.INDIVIDUALS and len(path) == 1 and self.has_children(path)

    def has_path(self, path: Path) -> bool:
        return self.is_top(path[0]) and all(a in self.parents(b) for a, b in pairwise(path))

    def is_top(self, entity: Term) -> bool:
        if self.tree is Tree.INDIVIDUALS and self.is_group((entity,)):
            return True
        return None in self.parents(entity) or entity in self._ring_roots

    def parents(self, entity: Term) -> list[Term | None]:
        return [*self._defined.get(entity, ())] or self._stated_parents(entity)

    def in_cycle(self, entity: Term) -> bool:
        if self.tree is Tree.INDIVIDUALS:
            return False
        return any(entity in ring for ring in self._rings) or entity in self.parents(entity)

    def path_to(self, entity: Term) -> Path:
        """A shortest path from the top; empty if the entity is not in this tree."""
        if self.tree is Tree.INDIVIDUALS:
            return next(((p, entity) if p else (entity,) for p in self.parents(entity)), ())
        paths: deque[Path] = deque([(entity,)])
        seen = {entity}
        while paths:
            path = paths.popleft()
            if self.is_top(path[0]):
                return path
            fresh = [parent for parent in self.parents(path[0]) if parent and parent not in seen]
            seen.update(fresh)
            paths.extend((parent, *path) for parent in fresh)
        return ()

    def _below(self, parent: Term | None, limit: int) -> list[Term]:
        rows = self._outline.children(self.tree, parent, limit + len(self._defined))
        if parent is None:
            return [row for row in rows if row not in self._defined][:limit]
        return [*(c for c, kinds in self._defined.items() if parent in kinds), *rows][:limit]

    def _stated_parents(self, entity: Term) -> list[Term | None]:
        return [parent for tree, parent in self._outline.places(entity) if tree is self.tree]

    @cached_property
    def _defined(self) -> dict[Term, list[Term]]:
        """As in Protégé, a class with no parent shows under those that its definition names."""
        found: dict[Term, list[Term]] = {}
        top = (
            self._outline.children(self.tree, None, _ROOTS + 1) if self.tree is Tree.CLASSES else []
        )
        for entity, genus in genera(self._snapshot, top) if len(top) <= _ROOTS else ():
            above = [genus]
            for node in above:
                parents = found.get(node) or self._stated_parents(node)
                above += [parent for parent in parents if parent and parent not in above]
            if entity not in above and self._stated_parents(genus):
                found.setdefault(entity, []).append(genus)
        return found

    def _ends(self, path: Path) -> bool:
        """A row that repeats one of its ancestors is a leaf, so that expanding all ends."""
        return len(path) > 1 if self.tree is Tree.INDIVIDUALS else path[-1] in path[:-1]

    @cached_property
    def _rings(self) -> list[set[Term]]:
        candidates = self._outline.ring_candidates(self.tree)
        if not candidates:
            return []
        import networkx as nx  # Slow to load, and few ontologies have cycles.

        graph = nx.DiGraph(
            [(e, parent) for e in candidates for parent in self.parents(e) if parent]
        )
        return [ring for ring in nx.strongly_connected_components(graph) if len(ring) > 1]

    @cached_property
    def _ring_roots(self) -> list[Term]:
        """One member of each cycle that hangs from nothing, to stand for it at the top."""
        closed = [r for r in self._rings if all(p in r for e in r for p in self.parents(e))]
        return [self._labels.sorted(ring)[0] for ring in closed]

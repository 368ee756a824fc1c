"""What every part of `Project` builds on: the open store."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Self

from evostudio.errors import InputError
from evostudio.ontology.search import resolve
from evostudio.rdf.terms import Triple
from evostudio.store import versions
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.store.versions import At

if TYPE_CHECKING:
    from evostudio.store.nodes import NodeTriple

File = str | PathLike[str]
Revision = int | str | None


class Core:
    def __init__(self, path: File) -> None:
        self._store = Store(Path(path))

    @classmethod
    def _over(cls, store: Store) -> Self:
        project = cls.__new__(cls)
        project._store = store
        return project

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        self._store.close()

    @property
    def path(self) -> Path:
        return self._store.path

    @property
    def dimensions(self) -> list[str]:
        """The names of the valid-time dimensions."""
        return self._store.catalog.dimensions()

    def _snapshot(self, at: At | None, as_of: Revision, tag: str | None = None) -> Snapshot:
        return Snapshot(self._store, versions.select(self._store, at, as_of, tag))

    def _named(self, name: str) -> str:
        term = resolve(Snapshot(self._store), str(name))
        if self._store.terms.id(term) < 0:
            raise InputError(f"the project has never mentioned {term}")
        return term

    def _triple(self, triple: NodeTriple | str) -> Triple:
        if isinstance(triple, str):
            from evostudio.query.statements.single import stored_triple

            return stored_triple(Snapshot(self._store), triple)
        from evostudio.store.nodes import to_triple

        return to_triple(triple)

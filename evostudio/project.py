"""The interface that scripts and the command line share. `docs/python.md` is its manual."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from evostudio.diff.result import Diff
from evostudio.diff.triples import compare
from evostudio.errors import InputError
from evostudio.examples import load_example
from evostudio.files.atomic import write_text
from evostudio.ontology import edits as editing
from evostudio.ontology.labels import Labels
from evostudio.ontology.search import resolve, search
from evostudio.progress import Progress, silent
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.reader import read_file
from evostudio.rdf.vocabulary import DEFAULT_BASE
from evostudio.rdf.writers import format_for, serialize
from evostudio.releases.importing import Edits, Options, import_files
from evostudio.releases.sources import Source, propose, read_manifest
from evostudio.store import undo, versions
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store, creating
from evostudio.store.versions import At, Date
from evostudio.time.days import format_day

if TYPE_CHECKING:
    import rdflib

    from evostudio.store.nodes import NodeTriple

File = str | PathLike[str]
Revision = int | str | None

_log = logging.getLogger("evostudio")


@dataclass(frozen=True)
class Release:
    """An imported release. `date` is in ISO 8601, since not every year fits `datetime.date`."""

    tag: str | None
    date: str
    commit: int


class Project:
    """An open `.evo` file. Every change is saved at once. Use it from one thread."""

    def __init__(self, path: File) -> None:
        self._store = Store(Path(path))

    @classmethod
    def create(
        cls,
        path: File,
        *,
        dimensions: Sequence[str] = (),
        base: str | None = None,
        example: str | None = None,
    ) -> Project:
        """Make a new project. `dimensions` are added after `valid`."""
        names = [dimensions] if isinstance(dimensions, str) else dimensions
        with creating(Path(path), names, base) as store:
            if example is not None:
                load_example(store, example)
        return cls(path)

    @classmethod
    def _over(cls, store: Store) -> Project:
        project = cls.__new__(cls)
        project._store = store
        return project

    def __enter__(self) -> Project:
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

    def import_file(
        self,
        file: File,
        *,
        date: Date | None = None,
        tag: str | None = None,
        base: str | None = None,
        add: bool = False,
        message: str | None = None,
        edits: Edits = None,
        progress: Progress = silent,
    ) -> Commit:
        """Import a release, or with `add` merge a file in. `edits` is "keep" or "drop"."""
        source = Source(Path(file), None if date is None else versions.to_day(date), tag)
        return self._import([source], Options(base, message, edits, add), progress)[0]

    def import_releases(
        self,
        source: File,
        *,
        base: str | None = None,
        message: str | None = None,
        edits: Edits = None,
        progress: Progress = silent,
    ) -> list[Commit]:
        """Import all the releases of a `file,version,date` table or a folder, or none of them."""
        path = Path(source)
        sources = propose([path]) if path.is_dir() else read_manifest(path)
        if undated := [found.path for found in sources if found.day is None]:
            raise InputError("has no date in it or its name; list it in releases.csv", undated[0])
        return self._import(sources, Options(base, message, edits), progress)

    def releases(self) -> list[Release]:
        """The releases, oldest first."""
        return [Release(r.tag, format_day(r.day), r.commit) for r in self._store.catalog.releases()]

    def snapshot(
        self, at: At | None = None, *, as_of: Revision = None, tag: str | None = None
    ) -> rdflib.Graph:
        """A read-only graph of what holds at a date (today), as of a commit (the latest)."""
        from evostudio.store.graph import as_graph

        return as_graph(self._snapshot(at, as_of, tag))

    def export(
        self,
        file: File | None = None,
        *,
        format: str | None = None,
        at: At | None = None,
        as_of: Revision = None,
        tag: str | None = None,
    ) -> str:
        """The text of a snapshot, which is also saved if `file` is given."""
        snapshot, path = self._snapshot(at, as_of, tag), None if file is None else Path(file)
        text = serialize(snapshot.triples(), snapshot.prefixes.declared, format or format_for(path))
        if path:
            write_text(path, text)
        return text

    def search(
        self, text: str, *, at: At | None = None, as_of: Revision = None, limit: int = 30
    ) -> list[tuple[str, str]]:
        """The IRIs and labels of the entities that best match `text`."""
        snapshot = self._snapshot(at, as_of)
        labels = Labels(snapshot)
        return [(h.entity[1:-1], labels(h.entity)) for h in search(snapshot, labels, text, limit)]

    def edit(
        self,
        *,
        add: Iterable[NodeTriple] = (),
        remove: Iterable[NodeTriple] = (),
        valid: str = "ALWAYS",
        message: str = "Edit",
    ) -> Commit | None:
        """Remove, then add, rdflib triples over a typed time. `None` if nothing changes."""
        from evostudio.store.nodes import to_triple
        from evostudio.time.parsing import parse_element

        region = parse_element(valid, len(self.dimensions))
        with self._store.transaction():
            operations = editing.exchange(
                Snapshot(self._store), map(to_triple, remove), map(to_triple, add), region
            )
            return self._store.edit(operations, message)

    def undo(self) -> Commit:
        return undo.undo(self._store)

    def redo(self) -> Commit:
        return undo.redo(self._store)

    def log(self, entity: str | None = None) -> list[Commit]:
        """Commits, newest first. `entity` is an IRI, a prefixed name or a label."""
        return self._store.log.commits(None if entity is None else self._named(entity))

    def diff(self, old: str, new: str) -> Diff:
        """Compare two versions, each a tag, `DATE`, `DATE@REV` or `@REV`."""
        a, b = (Snapshot(self._store, versions.version(self._store, str(v))) for v in (old, new))
        prefixes = Prefixes(a.prefixes.declared | b.prefixes.declared)
        return Diff(compare(a.triples(), b.triples()), prefixes)

    @staticmethod
    def diff_files(old: File, new: File, *, base: str | None = None) -> Diff:
        """Compare two ontology files."""
        a, b = (read_file(Path(file), base or DEFAULT_BASE) for file in (old, new))
        return Diff(compare(a.triples, b.triples), Prefixes(a.prefixes | b.prefixes))

    def _snapshot(self, at: At | None, as_of: Revision, tag: str | None = None) -> Snapshot:
        return Snapshot(self._store, versions.select(self._store, at, as_of, tag))

    def _named(self, name: str) -> str:
        term = resolve(Snapshot(self._store), str(name))
        if self._store.terms.id(term) < 0:
            raise InputError(f"the project has never mentioned {term}")
        return term

    def _import(self, sources: list[Source], options: Options, progress: Progress) -> list[Commit]:
        outcome = import_files(self._store, sources, options, progress)
        for note in outcome.notes:
            _log.warning("%s", note)
        return outcome.commits

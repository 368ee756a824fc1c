"""Two graphs, and their difference as a list of changes."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from evostudio.diff.axioms import gather
from evostudio.diff.entries import Entry, Kind
from evostudio.diff.evolution import evolution_entries
from evostudio.diff.files import is_nothing, read_side
from evostudio.diff.renames import find_renames, renamed
from evostudio.diff.renaming import explain
from evostudio.diff.sections import Section, arrange
from evostudio.diff.spelling import Names
from evostudio.diff.triples import Delta, compare
from evostudio.diff.wording import Wording
from evostudio.ontology.graphs import MemoryGraph
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Triple
from evostudio.store import versions
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store


@dataclass(frozen=True)
class Side:
    """One of the things compared."""

    name: str
    triples: Iterable[Triple]
    prefixes: dict[str, str]
    snapshot: Snapshot | None = None
    """Only a project's versions have evolution edges and lifespans to compare."""
    notes: tuple[str, ...] = ()
    """What reading a file left out, or why a version is empty."""

    @classmethod
    def of_file(cls, path: Path, base: str, progress: Progress = silent) -> Side:
        document = read_side(path, base, progress)
        name = "nothing" if is_nothing(path) else Path(path.name.removesuffix(".gz")).stem
        notes = tuple(f"{path.name}: {note}" for note in document.notes)
        return cls(name, document.triples, document.prefixes, notes=notes)

    @classmethod
    def of_version(cls, store: Store, text: str) -> Side:
        snapshot = Snapshot(store, versions.version(store, text))
        name = text.removeprefix("tag:")
        return cls(
            name, snapshot.triples(), snapshot.prefixes.declared, snapshot, snapshot.warnings()
        )


@dataclass(frozen=True)
class Comparison:
    """Every triple that differs belongs to exactly one entry of one section."""

    title: str
    delta: Delta
    prefixes: Prefixes
    names: Names
    sections: list[Section]
    notes: tuple[str, ...] = ()
    displaced: tuple[str, ...] = ()
    """In the review of an import, the edits of other dates that the file disagrees with."""

    @cached_property
    def entries(self) -> list[Entry]:
        return [entry for section in self.sections for entry in section.entries]

    @cached_property
    def numbers(self) -> dict[Entry, int]:
        return {entry: number for number, entry in enumerate(self.entries, 1)}

    def without(self, rejected: Collection[Entry]) -> list[Triple]:
        """The newer graph with some changes left out. Each entity ends up under a single IRI."""
        moves = [entry for entry in self.entries if entry.kind is Kind.RENAMED]
        forward = {e.former: e.entity for e in moves if e not in rejected}
        back = {e.entity: e.former for e in moves if e in rejected}
        found = sorted(self.delta.old & self.delta.new)
        for entry in self.entries:
            found += (
                renamed(entry.removed, forward) if entry in rejected else renamed(entry.added, back)
            )
        return list(dict.fromkeys(found))


def compare_sides(
    old: Side, new: Side, language: str = "en", progress: Progress = silent
) -> Comparison:
    with collector_paused():
        progress(0, "Comparing")
        delta = compare(old.triples, new.triples)
        progress(0.3, "Looking for changed IRIs")
        renames = find_renames(delta.old, delta.new)
        progress(0.5, "Describing the changes")
        before, after = (
            MemoryGraph(sorted(renamed(delta.old, renames))),
            MemoryGraph(sorted(delta.new)),
        )
        prefixes = Prefixes(old.prefixes | new.prefixes)
        names = Names(before, after, prefixes, language, new.snapshot)
        entries, removed, added = explain(delta, renames, names)
        for entry in Wording(before, after, names).entries(gather(removed), gather(added)):
            progress(0.7, "Describing the changes")
            entries.append(entry)
        if old.snapshot is not None and new.snapshot is not None:
            entries += evolution_entries(old.snapshot, new.snapshot, names)
        sections = arrange(entries, names, after)
    title = f"Changes from {old.name} to {new.name}"
    return Comparison(title, delta, prefixes, names, sections, old.notes + new.notes)

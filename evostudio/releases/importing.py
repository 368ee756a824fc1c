"""Import files. However many there are, all of them go in or none does."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from evostudio.changes.evolution import CycleError
from evostudio.changes.operations import Operation
from evostudio.errors import ConflictError, InputError
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf.blanks import canonical
from evostudio.rdf.lines import LineCache
from evostudio.rdf.reader import read_file
from evostudio.rdf.reading import Document
from evostudio.rdf.terms import Triple
from evostudio.rdf.vocabulary import IMPORTS
from evostudio.releases.conflicts import spell_edits
from evostudio.releases.evolution_rdf import Lifted, lift
from evostudio.releases.owl_imports import adopt_catalog
from evostudio.releases.planning import Plan, Planner
from evostudio.releases.sources import Source, proposal
from evostudio.store.holdings import add_adoptions
from evostudio.store.records import Commit, Kind, Release, Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import format_day, today
from evostudio.time.element import Element

Edits = Literal["keep", "drop"] | None
Sieve = Callable[[Snapshot, str, Document, list[str], Progress], list[Triple]]
"""Says what to import, given the project at a file's date, the file's name and content, and the
edits of other dates that the file disagrees with."""


@dataclass(frozen=True)
class Options:
    base: str | None = None
    message: str | None = None
    edits: Edits = None
    """What to do with edits that a release disagrees with. `None` refuses to choose."""
    merge: bool = False
    sieve: Sieve | None = None


@dataclass
class Outcome:
    commits: list[Commit] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def import_files(
    store: Store, sources: Sequence[Source], options: Options, progress: Progress = silent
) -> Outcome:
    if options.edits not in ("keep", "drop", None):
        raise InputError(f"edits must be “keep” or “drop”, not “{options.edits}”")
    with store.transaction(), collector_paused():
        store.catalog.adopt_base(options.base)
        importer = _Importer(store, options, batch=len(sources) > 1)
        for index, source in enumerate(sources):
            share = index / len(sources), (index + 1) / len(sources)
            importer.run(source, portion(progress, *share, source.path.name))
        importer.refuse_displacing()
        return importer.outcome


class _Importer:
    def __init__(self, store: Store, options: Options, batch: bool) -> None:
        self._store, self._options, self._batch = store, options, batch
        self._displaced: dict[Operation, None] = {}
        self._lines = LineCache() if batch else None
        self._planner = Planner(store)
        self.outcome = Outcome()

    def run(self, source: Source, progress: Progress) -> None:
        self._check_tag(source)
        base = self._options.base or self._store.catalog.base()
        document = read_file(source.path, base, portion(progress, 0, 0.3), self._lines)
        progress(0.3, "Comparing")
        try:
            lifted = lift(document.triples)
        except InputError as error:
            raise error.within(source.path) from error
        document = replace(document, triples=lifted.rest)
        bring = self._merge if self._options.merge else self._release
        # As a release, an exported evolution graph would end everything else in the ontology.
        if lifted.is_only_evolution and source.day is None and source.tag is None:
            bring = self._evolution
        if sieve := self._options.sieve:
            point = self._store.catalog.completed((_day(source),))
            there = Snapshot(self._store, Version(point, self._store.log.head()))
            displaced = self._plan(source, document).displaced if bring == self._release else []
            unseen = spell_edits(self._store, (e for e in displaced if point not in e.region))
            triples = sieve(there, source.path.name, document, unseen, portion(progress, 0.3, 0.4))
            document = replace(document, triples=triples)
        try:
            commit = bring(source, document, lifted, portion(progress, 0.4, 1))
        except CycleError as error:
            raise error.within(source.path) from error
        if commit:
            self._store.catalog.add_prefixes(document.prefixes, commit.number)
            self.outcome.commits.append(commit)
        if commit and any(Snapshot(self._store).timed(p=IMPORTS)):
            document.notes += adopt_catalog(self._store, source.path.parent)
        self.outcome.notes += [f"{source.path.name}: {note}" for note in document.notes]

    def refuse_displacing(self) -> None:
        if self._displaced and not self._options.edits:
            conflicts = spell_edits(self._store, self._displaced)
            raise ConflictError("the import would undo edits that no release brought", conflicts)

    def _check_tag(self, source: Source) -> None:
        if source.tag is None:
            return
        if self._options.merge:
            raise InputError("a file that is merged in is no release, so it takes no tag")
        if not source.tag.strip() or not source.tag.isprintable():
            raise InputError(f"{source.tag!r} cannot be a tag")
        used = self._store.catalog.tags().get(source.tag)
        is_release = any(release.tag == source.tag for release in self._store.catalog.releases())
        if used and not (is_release and used.point[0] == _day(source)):
            day = format_day(used.point[0])
            raise InputError(f"the tag {source.tag} already names {day}", source.path)

    def _evolution(
        self, source: Source, document: Document, lifted: Lifted, progress: Progress
    ) -> Commit:
        labels = replace(lifted, rest=document.triples).labelling(Snapshot(self._store))
        if not self._options.merge:
            document.notes.append("it holds only evolution, so it was merged in, as no release.")
        message = self._options.message or f"Merge {source.path.name}"
        return self._store.commit(lifted.operations() + labels, message, progress=progress)

    def _merge(
        self, source: Source, document: Document, lifted: Lifted, progress: Progress
    ) -> Commit:
        operations = self._planner.merge(document.triples, Element.box((source.day, None)))
        operations += lifted.operations()
        message = self._options.message or f"Merge {source.path.name}"
        return self._store.commit(operations, message, progress=progress)

    def _release(
        self, source: Source, document: Document, lifted: Lifted, progress: Progress
    ) -> Commit | None:
        store, day, plan = self._store, _day(source), self._plan(source, document)
        # Running a longer table again should add only its new rows.
        if self._batch and self._is_imported(source, document, plan):
            self.outcome.notes.append(f"{source.path.name}: already imported as {source.tag}.")
            return None
        if source.day is None and store.catalog.releases():
            own = proposal(source.path, document.triples)
            if own.day is not None and own.day != day:
                said = f"its {own.basis} says {format_day(own.day)}"
                document.notes.append(f"given no date, it takes effect today, although {said}.")
        self._displaced |= dict.fromkeys(plan.displaced)
        message = self._options.message or f"Import {source.path.name}"
        plan.operations += lifted.operations()
        commit = store.commit(plan.operations, message, kind=Kind.RELEASE, progress=progress)
        store.catalog.add_release(Release(commit.number, day, source.tag))
        add_adoptions(store, commit.number, plan.adopted)
        return commit

    def _plan(self, source: Source, document: Document) -> Plan:
        catalog, day = self._store.catalog, _day(source)
        reaches_back = source.day is None and not catalog.releases()
        region = Element.box((None if reaches_back else day, catalog.next_release_day(day)))
        point = catalog.completed((day,))
        return self._planner.release(document.triples, region, point, self._options.edits != "drop")

    def _is_imported(self, source: Source, document: Document, plan: Plan) -> bool:
        catalog = self._store.catalog
        version = catalog.tags().get(source.tag or "")
        if version is None or not plan.operations:
            return version is not None
        # A release that another of the same day replaced shows only at its own commit.
        if not any(r.day == _day(source) and r.commit > version.commit for r in catalog.releases()):
            return False
        stored = Snapshot(self._store, version).triples()
        return set(canonical(stored)) == set(canonical(document.triples))


def _day(source: Source) -> int:
    return today() if source.day is None else source.day

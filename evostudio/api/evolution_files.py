"""`Project`: evolution from and to files, and evolution that the data already states."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from evostudio.api.core import Core, File, Revision
from evostudio.errors import InputError
from evostudio.ontology.labels import Labels
from evostudio.progress import Progress, silent
from evostudio.store.anytime import AnyTime
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import format_day
from evostudio.wording import counted

if TYPE_CHECKING:
    from evostudio.evolution.discovery import Clue
    from evostudio.releases.dates import DateStyle

_log = logging.getLogger("evostudio")


@dataclass(frozen=True)
class Proposal:
    """An edge that the data suggests. Concepts are in N-Triples spelling."""

    id: str
    source: str
    target: str
    labels: tuple[str, str]
    term: str
    date: str | None
    weight: float
    origin: str
    cycle: tuple[str, ...]
    """The cycle that it would close, if the proposals before it were accepted."""
    _clue: Clue = field(repr=False, compare=False)


class EvolutionFiles(Core):
    def import_evolution(
        self,
        *,
        concepts: File | None = None,
        events: File | None = None,
        rdf: File | None = None,
        base: str | None = None,
        columns: Mapping[str, str] | None = None,
        ignore: Sequence[str] = (),
        dates: DateStyle | None = None,
        encoding: str | None = None,
        sheets: Sequence[str] = (),
        message: str | None = None,
        progress: Progress = silent,
    ) -> Commit | None:
        """Load the tables, or an exported `rdf` file, in one commit. `None` if nothing is new.

        `columns` gives the header for a role, as in `{"id": "Code"}`.
        """
        from evostudio.evolution.exchange.importing import load_rdf
        from evostudio.evolution.tables.layout import Layout
        from evostudio.evolution.tables.loading import load_tables

        if rdf and (concepts or events):
            raise InputError("give either the tables or an RDF file")
        if rdf:
            outcome = load_rdf(self._store, Path(rdf), base, message, progress)
        else:
            layout = Layout(columns or {}, _names(ignore), dates, encoding or "", _names(sheets))
            first, second = (Path(file) if file else None for file in (concepts, events))
            outcome = load_tables(self._store, first, second, layout, base, message, progress)
        for note in outcome.notes:
            _log.warning("%s", note)
        return outcome.commits[0] if outcome.commits else None

    def export_evolution(
        self,
        file: File,
        *,
        concept: str | None = None,
        format: str | None = None,
        base: str | None = None,
        as_of: Revision = None,
    ) -> list[Path]:
        """Save the whole graph or one concept's lineage, and return the files written."""
        from evostudio.evolution.exchange.exporting import export

        term = None if concept is None else self._named(concept)
        files, notes = export(self._snapshot(None, as_of), term, Path(file), format, base)
        for note in notes:
            _log.warning("%s", note)
        return files

    def discover(self, *, rejected: bool = False, progress: Progress = silent) -> list[Proposal]:
        """The open proposals, or else the rejected ones."""
        from evostudio.evolution import discovery

        snapshot = Snapshot(self._store)
        found, labels = discovery.discover(snapshot, progress), Labels(AnyTime(snapshot))
        if skipped := found.unreadable:
            count, first = counted(len(skipped), "statement"), snapshot.prefixes.show(skipped[0])
            _log.warning("Skipped %s naming no concept, such as %s", count, first)
        clues = [clue for clue in found.clues if clue.rejected == rejected]
        labels.load({end for clue in clues for end in (clue.edge.source, clue.edge.target)})
        return [_proposal(clue, labels) for clue in clues]

    def accept_proposals(
        self, proposals: Iterable[Proposal], *, message: str | None = None
    ) -> Commit | None:
        """Record their edges in one commit. One that would close a cycle is logged and left."""
        from evostudio.evolution import discovery

        commit, refused = discovery.accept(self._store, _clues(proposals), message)
        shorten = Snapshot(self._store).prefixes.shorten
        for clue in refused:
            cycle = " → ".join(map(shorten, clue.cycle))
            _log.warning("Left out %s, which would close the cycle %s", clue.id, cycle)
        return commit

    def reject_proposals(self, proposals: Iterable[Proposal]) -> None:
        """Stop offering them. The log does not change."""
        from evostudio.evolution import discovery

        discovery.reject(self._store, _clues(proposals))


def _names(given: Sequence[str]) -> Sequence[str]:
    return [given] if isinstance(given, str) else given


def _clues(proposals: Iterable[Proposal]) -> list[Clue]:
    listed = list(proposals) if isinstance(proposals, Iterable) else [proposals]
    if not all(isinstance(proposal, Proposal) for proposal in listed):
        raise InputError("give proposals that discover() returned")
    return [proposal._clue for proposal in listed]


def _proposal(clue: Clue, labels: Labels) -> Proposal:
    source, kind, target, day, weight = clue.edge
    names, date = (labels(source), labels(target)), None if day is None else format_day(day)
    return Proposal(
        clue.id, source, target, names, kind.value, date, weight, clue.origin, clue.cycle, clue
    )

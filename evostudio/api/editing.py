"""`Project`: edits, scripts, dimensions and the times of single triples."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from evostudio.api.core import Core, File, Revision
from evostudio.errors import InputError
from evostudio.files.text import read_text
from evostudio.ontology import edits as editing
from evostudio.ontology.validity import set_validity, timestamp
from evostudio.rdf.prefixes import Prefixes
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.versions import instant
from evostudio.time.spelling import format_element

if TYPE_CHECKING:
    from evostudio.query.statements.script import Step
    from evostudio.store.nodes import NodeTriple


@dataclass(frozen=True)
class Run:
    """What a script did, or in a dry run would do. `added` and `removed` count triples."""

    commit: Commit | None
    added: int
    removed: int
    steps: list[Step]
    changes: list[str]
    """One line for each triple that gains (`+`) or loses (`-`) time."""


@dataclass(frozen=True)
class Period:
    """From `commit` on, and up to the next period, the triple was known to be valid so."""

    commit: int
    recorded: datetime
    valid: str


class Editing(Core):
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

    def run(
        self,
        script: File,
        *,
        recorded: str | date | None = None,
        message: str | None = None,
        dry_run: bool = False,
    ) -> Run:
        """Run statements as one commit. A string is the script itself; a `Path` is its file."""
        from evostudio.query.statements.script import commit_plan, counts, plan_script

        text = read_text(Path(script)) if isinstance(script, PathLike) else script
        moment = None if recorded is None else instant(str(recorded))
        with self._store.transaction():
            snapshot = Snapshot(self._store)
            try:
                plan = plan_script(snapshot, text)
            except InputError as error:
                if isinstance(script, PathLike):
                    raise error.within(script) from error
                raise
            prefixes = Prefixes(snapshot.prefixes.declared | plan.prefixes)
            if dry_run:  # An empty edit commits nothing, but has its instant checked.
                commit = self._store.edit([], "", moment)
            else:
                commit = commit_plan(self._store, plan, message, moment)
        changes = [
            f"{'+' if adds else '-'} {prefixes.show(triple)} VALID {format_element(region)}"
            for adds, triple, region in plan.operations
        ]
        return Run(commit, *counts(plan.operations), plan.steps, changes)

    def add_dimension(self, name: str) -> None:
        """Add a valid-time dimension. Everything stored so far holds at all of its dates."""
        self._store.catalog.add_dimension(name)

    def validity(self, triple: NodeTriple | str, *, as_of: Revision = None) -> str:
        """The typed time of an rdflib triple, or of one in Turtle; `NEVER` if it has none."""
        return format_element(self._snapshot(None, as_of).validity(self._triple(triple)))

    def timestamp(self, triple: NodeTriple | str) -> list[Period]:
        """A triple's validity after each commit that changed it, oldest first."""
        stamp = timestamp(self._store, self._triple(triple))
        return [
            Period(n, self._store.log.get(n).recorded, format_element(stamp.section(n)))
            for n in stamp.cuts
        ]

    def set_validity(
        self, triple: NodeTriple | str, valid: str, *, message: str | None = None
    ) -> Commit | None:
        """Make a triple hold over a typed time alone. Its blank nodes and annotations follow."""
        from evostudio.time.parsing import parse_element

        found, region = self._triple(triple), parse_element(valid, len(self.dimensions))
        with self._store.transaction():
            snapshot = Snapshot(self._store)
            message = message or f"Change the validity of {snapshot.prefixes.show(found)}"
            return self._store.edit(set_validity(snapshot, found, region), message)

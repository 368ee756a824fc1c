"""`Project`: the log, tags, and taking changes back."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from evostudio.api.core import Core, Revision
from evostudio.changes.patch import write_patch
from evostudio.reverting.changes import revert_change
from evostudio.reverting.commits import revert
from evostudio.reverting.restoring import restore_commit, restore_snapshot
from evostudio.store import commits, ranges, tags, undo, versions
from evostudio.store.records import Commit
from evostudio.store.versions import At, Date
from evostudio.time.days import format_day

if TYPE_CHECKING:
    from evostudio.store.nodes import NodeTriple


class History(Core):
    def log(
        self,
        entity: str | None = None,
        *,
        author: str | None = None,
        since: Date | None = None,
        until: Date | None = None,
        text: str | None = None,
        limit: int | None = None,
    ) -> list[Commit]:
        """Commits, newest first. `entity` is an IRI, a prefixed name or a label."""
        wanted = commits.Filter(
            author,
            None if since is None else versions.instant(str(since)),
            None if until is None else versions.end_of(str(until)),
            None if entity is None else self._named(entity),
            text,
        )
        return list(islice(commits.find(self._store, wanted), limit))

    def operations(
        self, first: int | str, last: Revision = None, *, reduced: bool = False, net: bool = False
    ) -> str:
        """Those of a commit or a run of them, as an RDF Patch. `net` drops what changed back."""
        store = self._store
        start = versions.revision(store, first)
        span = ranges.Range(start, start if last is None else versions.revision(store, last))
        entries = ranges.reduced(store, span, net) if reduced or net else ranges.raw(store, span)
        return write_patch(ranges.spelled(store, list(entries)), dimensions=self.dimensions)

    def contains(
        self,
        triple: NodeTriple | str,
        *,
        at: At | None = None,
        as_of: Revision = None,
        tag: str | None = None,
    ) -> bool:
        """Whether a version has a triple, given as rdflib terms or in Turtle."""
        return self._triple(triple) in self._snapshot(at, as_of, tag)

    def tags(self) -> dict[str, tuple[str, int]]:
        """The valid date and the commit that each tag pins."""
        found = self._store.catalog.tags()
        return {name: (format_day(pin.point[0]), pin.commit) for name, pin in found.items()}

    def add_tag(self, name: str, *, at: At | None = None, as_of: Revision = None) -> None:
        tags.add_tag(self._store, name, versions.select(self._store, at, as_of))

    def remove_tag(self, name: str) -> None:
        tags.remove_tag(self._store, name)

    def undo(self) -> Commit:
        return undo.undo(self._store)

    def redo(self) -> Commit:
        return undo.redo(self._store)

    def revert(
        self, commit: int | str, *, only: NodeTriple | str | None = None, force: bool = False
    ) -> Commit | None:
        """Take back a commit, or `only` its change of one triple.

        Without `force`, a `ConflictError` lists later commits that touched the same entities.
        """
        number = versions.revision(self._store, commit)
        if only is None:
            return revert(self._store, number, force)
        return revert_change(self._store, number, self._triple(only), force)

    def restore(self, version: str, *, valid: str | None = None) -> Commit | None:
        """Bring back `@REV` at every date, or any other version's snapshot from today on.

        `valid` gives another time over which the snapshot is to hold.
        """
        from evostudio.time.parsing import parse_element

        found = versions.version(self._store, version)
        if version.startswith("@") and valid is None:
            return restore_commit(self._store, found.commit)
        region = parse_element(valid or "FROM today", len(self.dimensions))
        return restore_snapshot(self._store, found, region)

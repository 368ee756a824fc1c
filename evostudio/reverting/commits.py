"""Revert a whole commit."""

from __future__ import annotations

from collections.abc import Sequence

from evostudio.changes.operations import Operation
from evostudio.errors import ConflictError, InputError
from evostudio.progress import Progress, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import is_iri
from evostudio.releases.planning import Planner
from evostudio.store.commits import touching
from evostudio.store.records import Commit, Kind, Release
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.store.undo import inverse
from evostudio.time.element import Element


def revert(store: Store, number: int, force: bool = False, progress: Progress = silent) -> Commit:
    with store.transaction():
        commit = store.log.get(number)
        if number in store.log.taken_back(store.log.head()):
            raise InputError(f"commit {number} has already been taken back")
        operations = inverse(store, number)
        if not force:
            refuse_if_built_on(store, number, operations)
        release = next((r for r in store.catalog.releases() if r.commit == number), None)
        if release and _releases_changed_since(store, number):
            operations = _without_release(store, release)
        message = f"Revert commit {number}: {commit.message}"
        return store.commit(operations, message, kind=Kind.REVERT, target=number, progress=progress)


def refuse_if_built_on(store: Store, number: int, operations: Sequence[Operation]) -> None:
    """List the later commits in force that touched the same triples or entities."""
    triples = [operation.triple for operation in operations]
    entities = {s for s, _, _ in triples}
    entities |= {o for _, p, o in triples if p == v.ANNOTATED_SOURCE and is_iri(o)}
    gone = store.log.taken_back(store.log.head())
    later = [store.log.get(n) for n in sorted(touching(store, entities) - gone) if n > number]
    # A commit that takes back a later one only cancels it, and a redo leaves that one to list.
    later = [commit for commit in later if not commit.target or commit.target < number]
    if later:
        conflicts = [f"commit {c.number}, by {c.author}: {c.message}" for c in later]
        raise ConflictError(f"later commits touched what commit {number} changed", conflicts)


def _releases_changed_since(store: Store, number: int) -> bool:
    return store.catalog.releases(number) != store.catalog.releases()


def _without_release(store: Store, release: Release) -> list[Operation]:
    """Give the release's stretch of time to the one before it, and leave the others whole.

    Its own operations would not do: they may reach into time that later imports now own.
    """
    catalog = store.catalog
    releases = catalog.releases()
    before, after = releases[: releases.index(release)], releases[releases.index(release) + 1 :]
    if after and after[0].day == release.day:
        return []
    triples = list(Snapshot(store, catalog.version_of(before[-1])).triples()) if before else []
    region = Element.box((release.day if before else None, after[0].day if after else None))
    point = catalog.completed((release.day,))
    return Planner(store).release(triples, region, point, keep_edits=True).operations

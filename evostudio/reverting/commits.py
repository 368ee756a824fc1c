"""Revert a whole commit."""

from __future__ import annotations

from collections.abc import Sequence

from evostudio.changes.operations import Operation
from evostudio.errors import ConflictError, InputError
from evostudio.progress import Progress, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import is_iri
from evostudio.releases.planning import Planner
from evostudio.reverting.groups import keeping_groups_whole
from evostudio.store.commits import touching
from evostudio.store.records import Commit, Kind, Release, Version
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
        operations = keeping_groups_whole(store, number, operations)
        if release:
            operations = _without_release(store, release, operations)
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


def _without_release(store: Store, release: Release, inverse: list[Operation]) -> list[Operation]:
    """Give the release's stretch of time to the one before it, and leave the others whole."""
    catalog = store.catalog
    previous, region = _place(catalog.releases(), release)
    if (previous, region) == (then := _place(catalog.releases(release.commit), release)):
        return inverse
    if previous == then[0] and region <= then[1]:
        return [operation._replace(region=operation.region & region) for operation in inverse]
    # Its neighbours have changed, so its operations no longer say what came before it.
    point = catalog.completed((release.day,))
    source = Version((release.day - 1, *point[1:]), store.log.head())
    if previous and previous.day == release.day:
        source = catalog.version_of(previous)
    triples = list(Snapshot(store, source).triples()) if previous else []
    return Planner(store).release(triples, region, point, keep_edits=True).operations


def _place(releases: list[Release], release: Release) -> tuple[Release | None, Element]:
    """The release before this one, and the time that this one answers for."""
    index = releases.index(release)
    previous, following = releases[index - 1] if index else None, releases[index + 1 : index + 2]
    end = following[0].day if following else None
    return previous, Element.box((release.day if previous else None, end))

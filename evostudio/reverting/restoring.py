"""Restore a whole version, as a new edit."""

from __future__ import annotations

from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.releases.planning import Planner
from evostudio.reverting.commits import revert
from evostudio.store import ranges
from evostudio.store.records import Commit, Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import format_day
from evostudio.time.element import Element


def restore_commit(store: Store, number: int, progress: Progress = silent) -> Commit | None:
    """Make every date what it was after a commit. `None` if it already is.

    Each import made since then is first reverted by a commit of its own, to end it as a release.
    """
    with store.transaction():
        if number >= store.log.head():
            return None
        later = sorted(r.commit for r in store.catalog.releases() if r.commit > number)
        reverts = [revert(store, n, True, portion(progress, 0, 0)) for n in reversed(later)]
        since = ranges.Range(number + 1, store.log.head())
        changes = ranges.spelled(
            store, ranges.reduced(store, since, True, portion(progress, 0, 0.5))
        )
        operations = [operation.inverse() for operation in reversed(changes)]
        message = f"Restore the project as it was after commit {number}"
        return store.edit(operations, message) or next(reversed(reverts), None)


def restore_snapshot(
    store: Store, version: Version, region: Element, progress: Progress = silent
) -> Commit | None:
    """Make the ontology equal to one snapshot over a region of valid time."""
    with store.transaction(), collector_paused():
        progress(0, "Reading")
        triples = list(Snapshot(store, version).triples())
        progress(0.3, "Comparing")
        point = region.sample(len(version.point))
        plan = Planner(store).release(triples, region, point, keep_edits=False)
        progress(0.6, "Saving")
        what = f"{format_day(version.point[0])}, as of commit {version.commit}"
        return store.edit(plan.operations, f"Restore the ontology of {what}")

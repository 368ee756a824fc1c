"""Copy a project with each run of commits replaced by its reduction."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from evostudio.changes.operations import Operation
from evostudio.changes.reduction import Effect
from evostudio.errors import ProjectError
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf.terms import Triple
from evostudio.store import entries
from evostudio.store.entries import Entry
from evostudio.store.records import Kind, Version
from evostudio.store.runs import Rule, Runs
from evostudio.store.store import Store, creating
from evostudio.time.element import NEVER, Element

_QUOTED_MESSAGES = 3


@dataclass(frozen=True)
class Compaction:
    """The size of a log before and after. Commit n of the copy is commit `kept[n - 1]`."""

    commits_before: int
    commits_after: int
    operations_before: int
    operations_after: int
    kept: tuple[int, ...]

    def __str__(self) -> str:
        saved = 1 - self.operations_after / self.operations_before if self.operations_before else 0
        return (
            f"Commits: {self.commits_before:,} → {self.commits_after:,}. Operations: "
            f"{self.operations_before:,} → {self.operations_after:,} ({saved:.0%} fewer)."
        )


def preview(store: Store, rule: Rule, progress: Progress = silent) -> Compaction:
    with store.connection.reading(), collector_paused():
        runs, counts = Runs(store, rule), entries.operation_counts(store)
        after = 0
        for before, last in _reporting(runs, progress):
            alone = last - before == 1
            after += counts.get(last, 0) if alone else len(_net(store, before, last))
        return _summary(store, runs, after)


def compact(store: Store, rule: Rule, target: Path, progress: Progress = silent) -> Compaction:
    """Write the copy, which appears only once every kept snapshot is proved equal."""
    dimensions = store.catalog.dimensions()[1:]
    with store.connection.reading(), collector_paused(), creating(target, dimensions) as copy:
        runs = Runs(store, rule)
        linked = runs.linked()
        with copy.transaction():
            for before, last in _reporting(runs, portion(progress, 0, 0.85)):
                if last - before > 1:
                    entry, operations = _merged(runs, before, last), _net(store, before, last)
                else:
                    entry, operations = _single(runs, last, linked), store.log.operations(last)
                entries.append_entry(copy, entry, operations)
            extras = entries.read_extras(store)
            tags = {name: _moved(tag, runs) for name, tag in extras.tags.items()}
            entries.write_extras(copy, replace(extras, tags=tags))
        progress(0.85, "Checking every kept snapshot")
        _prove(store, copy, runs)
        progress(1, "Saving")
        return _summary(store, runs, sum(entries.operation_counts(copy).values()))


def _reporting(runs: Runs, progress: Progress) -> Iterator[tuple[int, int]]:
    for before, last in runs:
        progress(before / runs.kept[-1], f"Commit {last:,} of {runs.kept[-1]:,}")
        yield before, last


def _summary(store: Store, runs: Runs, operations: int) -> Compaction:
    kept, before = tuple(runs.kept[1:]), sum(entries.operation_counts(store).values())
    return Compaction(len(runs.entries), len(kept), before, operations, kept)


def _net(store: Store, before: int, last: int) -> list[Operation]:
    """A run reduced over the state before it.

    The log holds only what had an effect, so additions and deletions alternate at each point,
    and each cancels the one before it.
    """
    net = Effect()
    sides: dict[bool, dict[Triple, Element]] = {True: net.added, False: net.deleted}
    for number in range(before + 1, last + 1):
        for adds, triple, region in store.log.operations(number):
            same, other = sides[adds], sides[not adds]
            undone = other.pop(triple, NEVER)
            if rest := undone - region:
                other[triple] = rest
            if new := region - undone:
                same[triple] = same.get(triple, NEVER) | new
    return net.operations()


def _single(runs: Runs, number: int, linked: set[int]) -> Entry:
    """A commit on its own. An undo of something that was merged becomes an ordinary edit."""
    entry = runs.entries[number - 1]
    if not entry.commit.target:
        return entry
    if number in linked:
        commit = replace(entry.commit, target=runs.renumbered(entry.commit.target))
    else:
        commit = replace(entry.commit, kind=Kind.EDIT, target=None)
    return replace(entry, commit=commit)


def _merged(runs: Runs, before: int, last: int) -> Entry:
    members = runs.entries[before:last]
    messages = list(dict.fromkeys(entry.commit.message for entry in members))
    quoted = "; ".join(messages[:_QUOTED_MESSAGES]) + ("; …" * (len(messages) > _QUOTED_MESSAGES))
    commit = replace(
        members[-1].commit,
        author=", ".join(dict.fromkeys(entry.commit.author for entry in members)),
        message=f"{len(members):,} commits: {quoted}",
        kind=Kind.EDIT,
        target=None,
    )
    in_force = [entry for entry in members if entry.commit.number not in runs.taken_back]
    return Entry(commit, prefixes=[prefix for entry in in_force for prefix in entry.prefixes])


def _moved(version: Version, runs: Runs) -> Version:
    return Version(version.point, runs.renumbered(version.commit))


def _prove(store: Store, copy: Store, runs: Runs) -> None:
    """Compare the stamps, which cover every valid point at once. The copy was made from the log."""

    @cache
    def expected(stamp: Element) -> Element:
        found = NEVER
        for run in sorted({runs.renumbered(cut) for cut in stamp.cuts}):
            found = found.continued(run, stamp.section(runs.kept[run]))
        return found

    written = dict(copy.stamped())
    wrong = [t for t, stamp in store.stamped() if written.pop(t, NEVER) != expected(stamp)]
    faults = [" ".join(triple) for triple in [*wrong, *written][:1]]
    if copy.catalog.tags() != {n: _moved(tag, runs) for n, tag in store.catalog.tags().items()}:
        faults.append("its tags")
    for number in {runs.renumbered(e.commit.number) for e in runs.entries if e.release}:
        old = store.catalog.releases(runs.kept[number])
        if copy.catalog.releases(number) != [
            replace(release, commit=runs.renumbered(release.commit)) for release in old
        ]:
            faults.append("its releases")
    if faults:
        raise ProjectError(
            f"the copy would differ from {store.path} in {faults[0]}, so it was not written; "
            "the project may be damaged"
        )

"""A project as plain values, from which an equal one can be built."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

from evostudio.changes.operations import Operation
from evostudio.rdf.terms import Triple
from evostudio.store.holdings import add_adoptions, adoptions
from evostudio.store.log import spell_instant
from evostudio.store.records import Commit, Release, Version
from evostudio.store.store import Store
from evostudio.time.element import Element


@dataclass
class Entry:
    """A commit with what the catalogue keeps about it, but without its operations."""

    commit: Commit
    release: Release | None = None
    prefixes: list[tuple[str, str]] = field(default_factory=list)
    adopted: dict[Triple, Element] = field(default_factory=dict)


@dataclass
class Extras:
    """What belongs to no commit. The tags are the user's own, not those of releases."""

    settings: list[tuple[str, str, str]] = field(default_factory=list)
    prefixes: list[tuple[str, str]] = field(default_factory=list)
    tags: dict[str, Version] = field(default_factory=dict)


def read_entries(store: Store) -> list[Entry]:
    """Every commit, oldest first. Releases that were taken back are included."""
    entries = {commit.number: Entry(commit) for commit in reversed(store.log.commits())}
    try:
        for number, day, tag in store.connection.rows("select commit_id, day, tag from releases"):
            entries[number].release = Release(number, int(day), tag)
        for number, name, namespace in _prefixes(store):
            if number:
                entries[number].prefixes.append((name, namespace))
        for triple, regions in sorted(adoptions(store).items()):
            for number, region in regions.items():
                entries[number].adopted[triple] = region
    except KeyError as error:
        raise store.connection.damaged() from error
    return list(entries.values())


def read_extras(store: Store) -> Extras:
    tags = store.connection.rows("select name, commit_id, point from tags order by rowid")
    return Extras(
        store.connection.rows("select section, name, value from settings order by 1, 2"),
        [(name, namespace) for number, name, namespace in _prefixes(store) if not number],
        {name: Version(tuple(json.loads(point)), number) for name, number, point in tags},
    )


def operation_counts(store: Store) -> dict[int, int]:
    """The length of each commit that has any operations."""
    return dict(store.connection.rows("select commit_id, count(*) from operations group by 1"))


def append_entry(store: Store, entry: Entry, operations: list[Operation]) -> None:
    """Commit again what was committed elsewhere, inside the caller's transaction."""
    old = entry.commit
    number = store.commit(operations, old.message, kind=old.kind, target=old.target).number
    # Set afterwards, since the instant may be ahead of this machine's clock.
    sql = "update commits set recorded = ?, author = ? where id = ?"
    store.connection.run(sql, spell_instant(old.recorded), old.author, number)
    if entry.release:
        store.catalog.add_release(Release(number, entry.release.day, entry.release.tag))
    for name, namespace in entry.prefixes:
        store.catalog.add_prefixes({name: namespace}, number)
    known = {t: region for t, region in entry.adopted.items() if any(store.stamped(*t))}
    add_adoptions(store, number, known)


def write_extras(store: Store, extras: Extras) -> None:
    for setting in extras.settings:
        store.catalog.set(*setting)
    for name, namespace in extras.prefixes:
        store.catalog.add_prefixes({name: namespace})
    store.connection.run_many(
        "insert into tags (name, commit_id, point) values (?, ?, ?)",
        [(name, tag.commit, json.dumps(tag.point)) for name, tag in extras.tags.items()],
    )


def _prefixes(store: Store) -> Iterator[tuple[int, str, str]]:
    return store.connection.stream("select commit_id, name, namespace from prefixes order by id")

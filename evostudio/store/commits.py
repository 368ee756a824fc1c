"""Find commits, and the changes that they made to a triple or an entity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import chain

from evostudio.changes.evolution import EventKind, edge_of, is_edge
from evostudio.changes.operations import Operation
from evostudio.rdf.terms import Term, Triple
from evostudio.store.connection import array
from evostudio.store.log import spell_instant
from evostudio.store.naming import fold
from evostudio.store.records import Commit, Version
from evostudio.store.store import Store
from evostudio.time.element import Element

_CONTINUING = (EventKind.BECOMES, EventKind.MERGE)


@dataclass(frozen=True)
class Filter:
    """Every part that is given must match. `text` is sought in messages and tags.

    An entity stands for the IRIs that it was renamed or merged from too.
    """

    author: str | None = None
    since: datetime | None = None
    until: datetime | None = None
    entity: Term | None = None
    text: str | None = None


def find(store: Store, wanted: Filter) -> Iterator[Commit]:
    """Matching commits, newest first, read as they are asked for."""
    tests = {
        "author = ?": wanted.author,
        "recorded >= ?": wanted.since and spell_instant(wanted.since),
        "recorded <= ?": wanted.until and spell_instant(wanted.until),
        "id in (select value from json_each(?))": wanted.entity
        and array(touching(store, known_as(store, wanted.entity))),
    }
    given = {test: value for test, value in tests.items() if value}
    sql = f"select id, message from commits where {' and '.join(given) or 'true'} order by id desc"
    text = fold(wanted.text or "")
    tagged = {v.commit for name, v in store.catalog.tags().items() if text in fold(name)}
    for number, message in store.connection.stream(sql, *given.values()):
        if number in tagged or text in fold(message):
            yield store.log.get(number)


def authors(store: Store) -> list[str]:
    return [
        name for (name,) in store.connection.rows("select distinct author from commits order by 1")
    ]


def known_as(store: Store, entity: Term, as_of: int | None = None) -> list[Term]:
    """The entity, then whatever became it or merged into it, nearest first."""
    as_of = store.log.head() if as_of is None else as_of
    found, seen = [entity], {entity}
    for name in found:
        for triple, stamp in store.stamped(o=name):
            continues = is_edge(triple[1]) and edge_of(triple).kind in _CONTINUING
            if continues and triple[0] not in seen and stamp.section(as_of):
                seen.add(triple[0])
                found.append(triple[0])
    return found


def touching(store: Store, entities: Iterable[Term]) -> set[int]:
    """The commits that changed a triple that mentions any of the entities."""
    sql = " union ".join(
        f"select stamp from json_each(?1) cross join triples on {part} = value" for part in "spo"
    )
    stamps = store.connection.rows(sql, array(store.terms.ids(entities).values()))
    return {cut for (stamp,) in stamps for cut in store.times[stamp].cuts}


def changes_at(triple: Triple, stamp: Element, number: int) -> list[Operation]:
    """The net effect of one commit on a triple."""
    before, after = stamp.section(number - 1), stamp.section(number)
    both = Operation(False, triple, before - after), Operation(True, triple, after - before)
    return [operation for operation in both if operation.region]


def own_changes(store: Store, entity: Term, as_of: int) -> dict[int, list[Operation]]:
    """For each commit, newest first, what it did to the entity's own statements, under any IRI."""
    found: dict[int, list[Operation]] = defaultdict(list)
    for triple, stamp in chain.from_iterable(map(store.stamped, known_as(store, entity, as_of))):
        for number in stamp.cuts:
            found[number] += changes_at(triple, stamp, number)
    return {number: found[number] for number in sorted(found, reverse=True) if number <= as_of}


def added_by(store: Store, triple: Triple, version: Version) -> Commit | None:
    """The commit since which the triple holds at the version's point."""
    for _, stamp in store.stamped(*triple):
        if (version.commit, *version.point) in stamp:
            lacking = (n for n in reversed(stamp.cuts) if (n - 1, *version.point) not in stamp)
            return store.log.get(next(n for n in lacking if n <= version.commit))
    return None

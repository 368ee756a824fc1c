"""Check that a project's tables agree with its log and with each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from itertools import islice

from evostudio.changes.evolution import is_reserved
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf.vocabulary import THING
from evostudio.store.connection import array
from evostudio.store.opening import DamageError
from evostudio.store.records import Kind
from evostudio.store.replaying import replay_faults
from evostudio.store.store import Store
from evostudio.wording import counted

_SHOWN = 20
_REFERENCES = {
    "terms": {"triples": "s p o", "entities": "id", "outline": "entity", "rings": "entity"},
    "times": {"triples": "stamp", "adoptions": "region", "entities": "stamp", "outline": "stamp"},
    "triples": {"operations": "triple", "adoptions": "triple"},
    "commits": dict.fromkeys(
        ("operations", "releases", "adoptions", "tags", "prefixes", "size_steps"), "commit_id"
    ),
}
# Each query gives the numbers of the terms that an index gets wrong.
_INDEXES = {
    "is missing from the list of entities": """
        select distinct s from triples cross join terms on terms.id = s
        where s not in (select id from entities) and text glob '<*'
        and p not in (select value from given, json_each(reserved))""",
    "is missing from the search index": "select id from entities except select rowid from words",
    "is in the search index, but is no entity": """
        select rowid from words except select id from entities""",
    "is missing from the trees": """
        select id from entities where id not in (select entity from outline)
        and id != (select thing from given)
        and stamp not in (select id from times where element = 'false')""",
    "is out of order in a tree": """
        select distinct entity from outline cross join entities on id = entity
        where outline.sort != entities.sort""",
}


@dataclass(frozen=True)
class Verification:
    """What differs, in words. True if nothing does."""

    differences: tuple[str, ...]

    def __bool__(self) -> bool:
        return not self.differences

    def __str__(self) -> str:
        return "\n".join(self.differences) or (
            "The project is sound: every timestamp follows from the log, and the tables agree."
        )


def verify(store: Store, progress: Progress = silent) -> Verification:
    """Reads one state of the project, and changes nothing."""
    checks: list[tuple[float, str, Callable[[Store], Iterator[str]]]] = [
        (0, "the file", _pages),
        (0.3, "the commits", _commits),
        (0.3, "the references", _references),
        (0.5, "the log", partial(_log, progress=portion(progress, 0.5, 0.85))),
        (0.85, "the triple counts", _sizes),
        (0.9, "the indexes", _indexes),
    ]
    found: list[str] = []
    store.times.clear()  # What was read earlier says nothing about the file as it is now.
    try:
        with store.connection.reading(), collector_paused():
            for done, what, check in checks:
                progress(done, f"Checking {what}")
                found += _first(check(store), what)
                if found and check is _pages:
                    break  # Nothing read from broken pages can be trusted.
    except DamageError:  # Having met a broken page, SQLite fails again when the read ends.
        if not found:
            raise
    return Verification(tuple(found))


def _first(faults: Iterator[str], what: str) -> Iterator[str]:
    try:
        yield from islice(faults, _SHOWN)
        if more := sum(1 for _ in faults):
            yield f"… and {counted(more, 'more difference')} in {what}."
    except DamageError:
        yield f"Damage stopped the check of {what}."


def _pages(store: Store) -> Iterator[str]:
    for (text,) in store.connection.rows("pragma integrity_check"):
        if text != "ok":
            yield from (f"SQLite: {line}" for line in text.splitlines() if line[:3] != "***")


def _commits(store: Store) -> Iterator[str]:
    previous, last = 0, ""
    sql = "select id, cast(recorded as text), kind, target from commits order by id"
    for number, recorded, kind, target in store.connection.rows(sql):
        if number != previous + 1:
            yield f"Commit {previous + 1} is missing."
        if not _is_instant(recorded):
            yield f"Commit {number} has no readable instant."
        elif recorded < last:
            yield f"Commit {number} is recorded before the one that it follows."
        else:
            last = recorded
        if kind not in list(Kind):
            yield f"Commit {number} is of the unknown kind “{kind}”."
        if target is not None and not (isinstance(target, int) and 0 < target < number):
            yield f"Commit {number} takes back commit {target}, which does not come before it."
        previous = number


def _is_instant(text: str) -> bool:
    try:
        return datetime.fromisoformat(text).tzinfo is not None
    except ValueError:
        return False


def _references(store: Store) -> Iterator[str]:
    if store.catalog.dimensions()[:1] != ["valid"]:
        yield "The dimension “valid” is missing."
    for target, tables in _REFERENCES.items():
        for table, columns in tables.items():
            for column in columns.split():
                # Commit 0 is the empty project, which has no row.
                sql = f"""select count(*) from {table} where {column} not in (select id from
                          {target}) and not ({column} = 0 and '{target}' = 'commits')"""
                if count := store.connection.value(sql):
                    rows = counted(count, "row")
                    yield f"{table}.{column} points to nothing in {target}, in {rows}."


def _log(store: Store, progress: Progress) -> Iterator[str]:
    sql = "select triples.id from json_each(?) cross join triples on p = value"
    reserved = {number for (number,) in store.connection.rows(sql, _reserved(store))}
    yield from replay_faults(store, reserved, progress)


def _sizes(store: Store) -> Iterator[str]:
    rows = store.connection.rows
    sizes = Counter(dict(rows("select stamp, count(*) from triples group by 1")))
    sql = "select stamp, count(*) from json_each(?) cross join triples on p = value group by 1"
    reserved = Counter(dict(rows(sql, _reserved(store))))
    stored = {row[0]: row[1:] for row in rows("select stamp, triples, reserved from stamp_sizes")}
    for stamp in {**sizes, **stored}:
        if (kept := stored.get(stamp, (0, 0))) != (sizes[stamp], reserved[stamp]):
            yield (
                f"Timestamp {stamp} is counted on {kept[0]} triples ({kept[1]} of evolution), "
                f"but is on {sizes[stamp]} ({reserved[stamp]})."
            )


def _indexes(store: Store) -> Iterator[str]:
    given = _reserved(store), store.terms.id(THING)
    for fault, sql in _INDEXES.items():
        rows = store.connection.rows(
            f"with given (reserved, thing) as (values (?, ?)) {sql}", *given
        )
        for (number,) in rows:
            text = store.connection.value("select text from terms where id = ?", number)
            yield f"{text or f'Term {number}'} {fault}."


def _reserved(store: Store) -> str:
    """The numbers of the predicates of evolution edges and lifespans."""
    sql = "select id, cast(text as text) from terms where id in (select p from triples)"
    return array(number for number, text in store.connection.rows(sql) if is_reserved(text))

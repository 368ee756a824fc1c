"""The whole history as text, in RDF Patch's syntax. `docs/patches.md` describes the rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from evostudio.changes.operations import Operation
from evostudio.changes.patch import Reader, change_rows
from evostudio.changes.rows import BLANK_LABEL, Row, spell, unquote
from evostudio.errors import InputError
from evostudio.files.lines import read_lines
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf.terms import iri, literal
from evostudio.store import entries
from evostudio.store.entries import Entry, Extras
from evostudio.store.log import spell_instant
from evostudio.store.records import Commit, Kind, Release, Version
from evostudio.store.store import Store, creating
from evostudio.store.versions import instant
from evostudio.time.days import format_day, parse_day
from evostudio.time.spelling import format_element

_HEADER, _FORMAT = "evostudio-history", "1"
_SHAPES = {
    "SETTING": "section name value",
    "PREFIX": "name namespace",
    "COMMIT": "number instant author message kind [target]",
    "RELEASE": "date [tag]",
    "ADOPT": "subject predicate object time",
    "TX": "",
    "TC": "",
    "TAG": "name commit dates",
    "END": "commits",
}


def dump_history(store: Store, progress: Progress = silent) -> str:
    """The same text for equal projects."""
    with store.connection.reading(), collector_paused():
        return "".join(_rows(store, progress))


def load_history(source: Path, target: Path, progress: Progress = silent) -> None:
    """Build a new project, which appears only if all of `source` is sound."""
    reader = Reader(read_lines(source, progress), source=source)
    with (
        creating(target) as store,
        store.transaction(),
        reader.placing_errors(),
        collector_paused(),
    ):
        _Loader(store, reader).run()


def _rows(store: Store, progress: Progress) -> Iterator[str]:
    extras, log = entries.read_extras(store), entries.read_entries(store)
    yield _row(f"H {_HEADER}", _FORMAT)
    yield _row("H dimensions", " ".join(store.catalog.dimensions()))
    yield from (_row("SETTING", *setting) for setting in extras.settings)
    yield from (_row("PREFIX", *prefix) for prefix in extras.prefixes)
    for index, entry in enumerate(log):
        progress(index / len(log), f"Commit {index + 1:,} of {len(log):,}")
        yield "\n"
        yield from _heading(entry)
        yield "TX .\n"
        yield from change_rows(store.log.operations(entry.commit.number))
        yield "TC .\n"
    yield "\n"
    for name, tag in extras.tags.items():
        yield _row("TAG", name, tag.commit, " ".join(map(format_day, tag.point)))
    yield _row("END", len(log))


def _heading(entry: Entry) -> Iterator[str]:
    c = entry.commit
    yield _row("COMMIT", c.number, spell_instant(c.recorded), c.author, c.message, c.kind, c.target)
    if entry.release:
        yield _row("RELEASE", format_day(entry.release.day), entry.release.tag)
    yield from (_row("PREFIX", *prefix) for prefix in entry.prefixes)
    for triple, region in entry.adopted.items():
        yield _row(f"ADOPT {spell(triple)}", format_element(region))


def _row(start: str, *values: str | int | None) -> str:
    spelled = [str(v) if isinstance(v, int) else literal(str(v)) for v in values if v is not None]
    return f"{' '.join([start, *spelled])} .\n"


class _Loader:
    def __init__(self, store: Store, reader: Reader) -> None:
        self._store, self._reader = store, reader
        self._extras = Extras()
        self._dimensions = 0
        self._last: Commit | None = None
        self._entry: Entry | None = None
        self._operations: list[Operation] | None = None
        self._ended = False

    def run(self) -> None:
        for item in self._reader.items():
            if not self._dimensions:
                self._begin()
            if self._ended:
                raise InputError("nothing may follow the END row")
            if isinstance(item, Row):
                self._take(item)
            elif self._operations is None:
                raise InputError("a change must stand between a commit's TX and TC")
            else:
                self._operations.append(item)
        if not self._dimensions:
            self._begin()
        if not self._ended:
            raise InputError("the history has no END row; is the file cut short?")
        entries.write_extras(self._store, self._extras)

    def _begin(self) -> None:
        found = self._reader.headers.get(_HEADER)
        if found is None:
            raise InputError(f"this is not a history, which starts with “H {_HEADER}”", line=1)
        if found != _FORMAT:
            raise InputError(f"this history has format {found}; upgrade EvoStudio to load it")
        for name in self._reader.dimensions[1:]:
            self._store.catalog.add_dimension(name)
        self._dimensions = len(self._reader.dimensions)

    def _take(self, row: Row) -> None:
        if row.code not in _SHAPES:
            raise InputError(f"a history has no row “{row.code[:60]}”")
        shape = _SHAPES[row.code]
        if not len(shape.split()) - shape.count("[") <= len(row.values) <= len(shape.split()):
            raise InputError(f"this row should be “{row.code} {shape} .”")
        if len(self._reader.dimensions) > self._dimensions:
            raise InputError("a time has more dimensions than the history names at its start")
        handle: Callable[..., None] = getattr(self, f"_on_{row.code.lower()}")
        handle(*(row.values if row.code == "ADOPT" else map(unquote, row.values)))

    def _on_setting(self, section: str, name: str, value: str) -> None:
        if (section, name) == ("project", "base"):
            iri(value)
        self._extras.settings.append((section, name, value))

    def _on_prefix(self, name: str, namespace: str) -> None:
        (self._entry or self._extras).prefixes.append((name, namespace))

    def _on_commit(
        self, number: str, when: str, author: str, message: str, kind: str, target: str = ""
    ) -> None:
        self._between_commits()
        expected, recorded = self._head() + 1, instant(when)
        if number != str(expected):
            raise InputError(f"commit {expected} should come here, not {number}")
        if self._last and recorded < self._last.recorded:
            raise InputError("this commit is recorded before the one above it")
        if kind not in list(Kind):
            raise InputError(f"“{kind}” is not a kind of commit: {', '.join(Kind)}")
        undone = self._earlier(target, 1) if target else None
        self._entry = Entry(Commit(expected, recorded, author, message, Kind(kind), undone, 0, 0))

    def _on_release(self, date: str, tag: str | None = None) -> None:
        entry = self._current()
        entry.release = Release(entry.commit.number, parse_day(date), tag)

    def _on_adopt(self, *values: str) -> None:
        triple = self._reader.scanner.triple(list(values[:3]))
        self._current().adopted[triple] = self._reader.region(unquote(values[3]))

    def _on_tx(self) -> None:
        self._current()
        self._operations = []

    def _on_tc(self) -> None:
        entry, operations = self._current(), self._operations or []
        for node in {term for op in operations for term in op.triple if term[0] == "_"}:
            if not BLANK_LABEL.fullmatch(node):
                raise InputError(f"this commit has the label {node}, which cannot be stored")
        entries.append_entry(self._store, entry, operations)
        self._last, self._entry, self._operations = entry.commit, None, None

    def _on_tag(self, name: str, commit: str, dates: str) -> None:
        point = tuple(map(parse_day, dates.split()))
        if not 1 <= len(point) <= self._dimensions:
            raise InputError("a tag takes one date for each dimension")
        if name in self._extras.tags:
            raise InputError(f"the tag {name} is given twice")
        self._extras.tags[name] = Version(point, self._earlier(commit, 0))

    def _on_end(self, commits: str) -> None:
        self._between_commits()
        if commits != str(self._head()):
            raise InputError(f"there should be {commits} commits, but there are {self._head()}")
        self._ended = True

    def _head(self) -> int:
        return self._last.number if self._last else 0

    def _earlier(self, text: str, least: int) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", text) or not least <= int(text) <= self._head():
            raise InputError(f"there is no commit {text} above this row")
        return int(text)

    def _current(self) -> Entry:
        if self._entry is None:
            raise InputError("this row must follow a COMMIT row")
        return self._entry

    def _between_commits(self) -> None:
        if self._entry:
            raise InputError(f"commit {self._entry.commit.number} lacks its TX or TC")

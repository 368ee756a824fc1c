"""Read a table as spreadsheets save it: any separator, header case, title or empty rows."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from evostudio.errors import InputError
from evostudio.files import delimited, workbook
from evostudio.files.delimited import Line

_TITLE_ROWS = 100


@dataclass(frozen=True)
class Row:
    """The trimmed cells of one row: by the `key` of their header, and in order."""

    line: int
    cells: dict[str, str]
    values: list[str]


@dataclass(frozen=True)
class Table:
    """`source` names the file, and the sheet if it has any. `line` is the header's."""

    source: str
    line: int
    header: list[str]
    rows: list[Row]


@dataclass(frozen=True)
class _Start:
    source: str
    line: int
    header: list[str]
    rest: Iterator[Line]


def key(header: str) -> str:
    """What `Part of`, `part-of` and `PART_OF` have in common."""
    return re.sub(r"[\s_-]+", "_", delimited.trimmed(header).casefold())


def read_table(path: Path, required: Sequence[str]) -> list[Row]:
    """The rows below the first line that names every `required` column."""
    return open_table(path, required).rows


def open_table(
    path: Path, required: Sequence[str], encoding: str | None = None, sheets: Sequence[str] = ()
) -> Table:
    """A CSV, TSV or xlsx table. With nothing `required`, the first fullest row is the header.

    `encoding` is for a file that is not Unicode. Of several sheets that fit, `sheets` picks one.
    """
    is_book = workbook.is_workbook(path)
    if is_book:
        readings = [(_sheet(path, n), iter(rows)) for n, rows in workbook.sheets(path).items()]
    else:
        readings = [(str(path), lines) for lines in delimited.readings(path, encoding)]
    starts = [start for reading in readings if (start := _start(*reading, required))]
    if not starts:
        cause = f"no header row names the columns {', '.join(required)}"
        raise InputError(cause if required else "the table is empty", path, 1)
    if is_book:
        named = [s for name in sheets for s in starts if key(s.source) == key(_sheet(path, name))]
        starts = named[:1] or starts
        if required and starts[1:]:
            names = ", ".join(s.source.removeprefix(_sheet(path, "")) for s in starts)
            raise InputError(f"several sheets fit ({names}); choose one with --sheet", path)
    start = starts[0] if is_book else max(starts, key=lambda s: (len(s.header), -s.line))
    keys = list(map(key, start.header))
    if repeated := [name for name in required if keys.count(key(name)) > 1]:
        raise InputError(f"two columns are named {repeated[0]}", start.source, start.line)
    return Table(start.source, start.line, start.header, list(_rows(start, keys)))


def _sheet(path: Path, name: str) -> str:
    return f"{path}, sheet {name}"


def _start(source: str, lines: Iterator[Line], required: Sequence[str]) -> _Start | None:
    top, wanted = list(islice(lines, _TITLE_ROWS)), set(map(key, required))
    fitting = [line for line in top if any(line[1]) and wanted <= set(map(key, line[1]))]
    if not fitting:
        return None
    found = fitting[0] if required else max(fitting, key=lambda line: sum(map(bool, line[1])))
    return _Start(source, *found, chain(top[top.index(found) + 1 :], lines))


def _rows(start: _Start, keys: list[str]) -> Iterator[Row]:
    width = len(keys)
    for line, cells in start.rest:
        if cells and cells[-1].endswith(delimited.END):
            raise InputError("a quotation mark is never closed", start.source, line)
        if any(cells[width:]):
            raise InputError(f"{len(cells)} cells, but the header has {width}", start.source, line)
        values = (cells + [""] * width)[:width]
        repeats_header = all(key(cell) == name for cell, name in zip(values, keys, strict=True))
        if any(values) and not repeats_header:
            yield Row(line, dict(zip(keys, values, strict=True)), values)

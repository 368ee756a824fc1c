"""The cells of an xlsx workbook, as the text that its author saw."""

from __future__ import annotations

import os
import re
import warnings
import zipfile
from collections import defaultdict
from contextlib import suppress
from datetime import datetime, time
from pathlib import Path
from typing import IO, Any
from xml.parsers import expat

from evostudio.errors import InputError
from evostudio.files.atomic import is_database
from evostudio.files.delimited import Line, trimmed
from evostudio.files.text import check_size

_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|([- /])|0')
GROWTH, ALLOWANCE = 100, 16_000_000
"""How many times its size a workbook may unpack to, beyond so many bytes."""
CELLS = 20_000_000
"""Of all sheets, with the gaps before each row's last value."""
SPANNED = 1_000_000
"""Cells under merges and links, for each of which openpyxl makes an object."""
_SPANS = ("mergeCell", "hyperlink", "comment")


def is_workbook(path: Path) -> bool:
    try:
        if not path.is_file() or is_database(path):
            return False
        with path.open("rb") as file:
            magic = file.read(4)
    except OSError:
        return False  # Reading it as text says why.
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError("this is an old or password-protected workbook; save it as xlsx", path)
    return magic == b"PK\x03\x04"


def sheets(path: Path) -> dict[str, list[Line]]:
    """The rows of each visible sheet."""
    typed = _load(path, computed=False)
    _check_width(path, typed)
    has_formulas = any(c.data_type == "f" for sheet in typed for c in _cells(sheet).values())
    shown = _load(path, computed=True) if has_formulas else typed
    return {a.title: _lines(path, a, b) for a, b in zip(typed, shown, strict=True)}


def _load(path: Path, computed: bool) -> list[Any]:
    import openpyxl

    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            if not computed:
                _check_expansion(file)
            book = openpyxl.load_workbook(file, data_only=computed, keep_links=False)
    except InputError as error:
        raise error.within(path) from error
    except Exception as error:  # A damaged archive can fail in any of openpyxl's layers.
        raise InputError("this is not a readable xlsx workbook; save it as one", path) from error
    return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]


def _check_expansion(file: IO[bytes]) -> None:
    with zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
        # The stated sizes can be trusted, since `zipfile` reads no further than them.
        size = sum(part.file_size for part in parts)
        check_size(size)
        if size > max(ALLOWANCE, GROWTH * file.seek(0, os.SEEK_END)):
            raise InputError(f"the workbook expands more than {GROWTH} times, which is the limit")
        if sum(_spanned(archive, part) for part in parts) > SPANNED:
            raise InputError(
                f"more than {SPANNED:,} cells are merged or linked, which is the limit"
            )


def _spanned(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> int:
    """How many cells the ranges in one part cover. Entities are refused on the way."""
    from openpyxl.utils import range_boundaries

    def element(name: str, attributes: dict[str, str]) -> None:
        if "ref" in attributes and name.rpartition(":")[2] in _SPANS:
            left, top, right, bottom = range_boundaries(attributes["ref"])
            width, height = (right or 16_384) - (left or 1), (bottom or 1_048_576) - (top or 1)
            areas.append((abs(width) + 1) * (abs(height) + 1) - 1)

    def entity(*declaration: object) -> None:
        raise InputError("the workbook declares XML entities; save it again from a spreadsheet")

    areas: list[int] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = element, entity
    with archive.open(part) as stream, suppress(expat.ExpatError):  # Pictures are no XML.
        parser.ParseFile(stream)
    return sum(areas)


def _check_width(path: Path, sheets: list[Any]) -> None:
    widths: dict[tuple[int, int], int] = defaultdict(int)
    for number, sheet in enumerate(sheets):
        for (row, column), cell in _cells(sheet).items():
            if cell.value is not None:
                widths[number, row] = max(widths[number, row], column)
    if sum(widths.values()) > CELLS:
        raise InputError(f"the rows span more than {CELLS:,} cells, which is the limit", path)


def _cells(sheet: Any) -> dict[tuple[int, int], Any]:
    # The public iterators fill the whole rectangle, which one formatted far cell makes vast.
    cells: dict[tuple[int, int], Any] = sheet._cells
    return cells


def _lines(path: Path, typed: Any, shown: Any) -> list[Line]:
    rows: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), cell in _cells(shown).items():
        is_formula = typed.cell(row, column).data_type == "f"
        if is_formula and cell.value is None and cell.data_type == "n":
            cause = f"the formula in {cell.coordinate} has no value; save it from a spreadsheet"
            raise InputError(cause, f"{path}, sheet {shown.title}", row)
        if cell.value is not None:
            rows[row][column] = _text(cell.value, cell.number_format)
    for area in shown.merged_cells.ranges:  # A cell merged downwards speaks for each of its rows.
        for row in range(area.min_row + 1, area.max_row + 1):
            if row in rows:
                rows[row][area.min_col] = rows.get(area.min_row, {}).get(area.min_col, "")
    return [
        (row, [cells.get(column, "") for column in range(1, max(cells) + 1)])
        for row, cells in sorted(rows.items())
    ]


def _text(value: object, format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, int | float):
        return _code(int(value), format) if value % 1 == 0 else f"{value:.15g}"
    return trimmed(str(value))


def _code(number: int, format: str) -> str:
    """A format such as `00000` or `"FR-"000` is how a sheet keeps a code's leading zeros."""
    pattern = re.sub(r"\[[^]]*]", "", format).partition(";")[0]
    parts = list(_FORMAT_PART.finditer(pattern))
    places = [index for index, part in enumerate(parts) if part[0] == "0"]
    if number < 0 or len(places) < 2 or _FORMAT_PART.sub("", pattern):
        return str(number)
    digits = str(number).zfill(len(places))
    extra = len(digits) - len(places) + 1
    filled = dict(zip(places, [digits[:extra], *digits[extra:]], strict=True))
    return "".join(filled.get(i) or "".join(part.groups("")) for i, part in enumerate(parts))

"""The cells of an xlsx workbook, as the text that its author saw."""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from datetime import datetime, time
from pathlib import Path
from typing import Any

from evostudio.errors import InputError
from evostudio.files.atomic import is_database
from evostudio.files.delimited import Line, trimmed

_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|([- /])|0')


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
    has_formulas = any(c.data_type == "f" for sheet in typed for c in _cells(sheet).values())
    shown = _load(path, computed=True) if has_formulas else typed
    return {a.title: _lines(path, a, b) for a, b in zip(typed, shown, strict=True)}


def _load(path: Path, computed: bool) -> list[Any]:
    import openpyxl

    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, data_only=computed, keep_links=False)
    except Exception as error:  # A damaged archive can fail in any of openpyxl's layers.
        raise InputError("this is not a readable xlsx workbook; save it as one", path) from error
    return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]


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

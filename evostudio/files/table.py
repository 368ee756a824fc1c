"""Read a CSV table as spreadsheets save it: any separator, header case, title or empty rows."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from evostudio.errors import InputError
from evostudio.files.text import read_text

# A last line, which ends up inside a cell only if an open quote has swallowed the rest.
_END = "\uffff"


@dataclass(frozen=True)
class Row:
    """The trimmed cells of one row, by lower-case header."""

    line: int
    cells: dict[str, str]


def read_table(path: Path, required: Sequence[str]) -> list[Row]:
    """The rows below the first line that names every `required` column."""
    text = read_text(path)
    for separator in ",;\t|":
        lines = _lines(path, text, separator)
        for line, cells in lines:
            header = [cell.casefold() for cell in cells]
            if set(required) <= set(header):
                if repeated := [name for name in required if header.count(name) > 1]:
                    raise InputError(f"two columns are named {repeated[0]}", path, line)
                return list(_rows(path, header, lines))
    raise InputError(f"no header row names the columns {', '.join(required)}", path, 1)


def _lines(path: Path, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line on which it starts."""
    stream = io.StringIO(f"{text}\n{_END}", newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells != [_END]:
                yield line, [cell.strip().strip("\ufeff\u200b") for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(str(error), path, line) from error


def _rows(path: Path, header: list[str], lines: Iterator[tuple[int, list[str]]]) -> Iterator[Row]:
    for line, cells in lines:
        if cells and cells[-1].endswith(_END):
            raise InputError("a quotation mark is never closed", path, line)
        if any(cells[len(header) :]):
            raise InputError(f"{len(cells)} cells, but the header has {len(header)}", path, line)
        if any(cells) and [cell.casefold() for cell in cells] != header:
            yield Row(line, dict(zip(header, cells + [""] * len(header), strict=False)))

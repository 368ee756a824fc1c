"""The cells of CSV and TSV text, read and written."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from unicodedata import normalize

from evostudio.errors import InputError
from evostudio.files.text import decode, read_text

Line = tuple[int, list[str]]
"""A row's cells, with the line on which it starts."""
END = "\uffff"
"""A last line, which ends up inside a cell only if an open quote has swallowed the rest."""

_FORMULA = re.compile(r"'*[=+@-](?![\d.]+$)|'*[=@]")


def trimmed(cell: str) -> str:
    return normalize("NFC", cell.strip().strip("\ufeff\u200b").strip())


def readings(path: Path, encoding: str | None) -> list[Iterator[Line]]:
    """The rows under each separator that spreadsheets use.

    An empty `encoding` means that the user could have named one, and `None` that they cannot.
    """
    text = _text(path, encoding)
    return [_lines(path, text, separator) for separator in ",;\t|"]


def spell(rows: Iterable[Sequence[str]], trim: bool = True) -> str:
    """CSV in which no cell can act as a formula. The mark makes Excel read it as UTF-8."""
    stream = io.StringIO("\ufeff", newline="")
    stream.seek(1)
    # Quoted throughout, or a spreadsheet that splits at semicolons could start a cell mid-text.
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows([_defused(trimmed(cell) if trim else cell) for cell in row] for row in rows)
    return stream.getvalue()


def _defused(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def _restored(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell


def _text(path: Path, encoding: str | None) -> str:
    try:
        return read_text(path)
    except InputError as error:
        failure = error.__cause__ and error.__cause__.__cause__
        if not isinstance(failure, UnicodeDecodeError):
            raise
        if not encoding:
            advice = ", or name its encoding (in the form, or as in --encoding cp1252)"
            cause = error.cause + ("" if encoding is None else advice)
            raise InputError(cause, path, error.line) from error
        data = failure.object
    try:
        return decode(data.decode(encoding).encode())
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"byte 0x{data[error.start]:02X} is not {encoding}", path, line) from error
    except (LookupError, ValueError) as error:
        raise InputError(f"“{encoding}” is not an encoding, such as cp1252 or shift_jis") from error


def _lines(path: Path, text: str, separator: str) -> Iterator[Line]:
    stream = io.StringIO(f"{text}\n{END}", newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells != [END]:
                yield line, [_restored(trimmed(cell)) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(str(error), path, line) from error

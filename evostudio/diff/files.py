"""Read the files that are compared, which git may pass empty or broken."""

from __future__ import annotations

import logging
import os
from pathlib import Path

from evostudio.diff.listing import listing, printable
from evostudio.errors import InputError
from evostudio.files.text import read_text
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf.reader import read_file
from evostudio.rdf.reading import Document
from evostudio.rdf.terms import iri

_log = logging.getLogger("evostudio")
_SMALL = 1024


def read_side(path: Path, base: str, progress: Progress = silent) -> Document:
    """An empty file stands for the side on which a file was not yet added, or was deleted."""
    if is_nothing(path):
        return Document()
    if _is_empty(path):
        return Document(notes=["the file is empty."])
    return read_file(path, base, progress)


def is_nothing(path: Path) -> bool:
    return path.as_posix() in ("/dev/null", os.devnull)  # Git says /dev/null on Windows too.


def file_listing(path: Path, base: str) -> str:
    """A file that is no ontology is given as it is, since git stops at a converter's failure."""
    iri(base)
    try:
        with collector_paused():
            document = read_side(path, base)
            for note in document.notes:
                _log.warning("%s: %s", path.name, note)
            return listing(document.triples)
    except InputError as error:
        if not os.access(path, os.R_OK) or not path.is_file():
            raise
        # Without the file's name, which git makes up anew each time.
        cause = InputError(error.cause, None, error.line, error.column)
        return printable([f"Not readable as an ontology: {cause}", *_raw_lines(path)])


def _is_empty(path: Path) -> bool:
    return path.is_file() and path.stat().st_size < _SMALL and not read_text(path, []).strip()


def _raw_lines(path: Path) -> list[str]:
    try:
        return read_text(path, []).expandtabs(4).splitlines()
    except InputError:
        return []

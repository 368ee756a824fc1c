"""Read a file into text, whatever compression, encoding and line endings it was saved with."""

from __future__ import annotations

import codecs
import gzip
import re
import zlib
from pathlib import Path

from evostudio.errors import InputError
from evostudio.files.atomic import is_database

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_BINARY = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"%PDF": "a PDF document",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
}


def read_text(path: Path) -> str:
    """The text of a file, gzipped or not."""
    try:
        if path.is_file() and is_database(path):
            raise InputError("this is a project or a database, not a text file", path)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from error
    try:
        return decode(data)
    except InputError as error:
        raise error.within(path) from error


def decode(data: bytes) -> str:
    """The text in `data`. An encoding that the bytes do not mark is never guessed."""
    for _ in range(2):  # Some web servers compress a file that already is.
        data = _gunzip(data) if data.startswith(b"\x1f\x8b") else data
    for magic, kind in _BINARY.items():
        if data.startswith(magic):
            raise InputError(f"this is {kind}, not a text file")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"byte 0x{data[error.start]:02X} is not {encoding.upper()}; save the file as UTF-8"
        raise InputError(cause, line=line) from error
    except LookupError as error:
        raise InputError(f"the declared encoding {encoding} is unknown", line=1) from error
    return _unix_lines(text.lstrip("\ufeff").removesuffix("\x1a"))


def line_at(text: str, offset: int) -> int:
    """The number of the line that holds `offset`."""
    return text.count("\n", 0, offset) + 1


def _gunzip(data: bytes) -> bytes:
    try:
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is cut short or damaged ({error})") from error


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and 0 in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    declared = _DECLARED.match(data)
    # A declaration that is legible as ASCII cannot be right about being UTF-16.
    if declared and not re.match(rb"(?i)utf-?(16|32)", declared[1]):
        return declared[1].decode()
    return "utf-8"


def _unix_lines(text: str) -> str:
    """Undo a whole-file conversion of line endings. A stray CR inside a literal is content."""
    if "\r" not in text:
        return text
    if "\n" not in text:
        return text.replace("\r", "\n") if text.endswith("\r") or text.count("\r") > 1 else text
    if text.count("\r\n") == text.count("\n"):
        return text.replace("\r\n", "\n")
    return text

"""Read a file into text, whatever compression, encoding and line endings it was saved with."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path
from typing import IO, Any

from evostudio.errors import InputError
from evostudio.files.atomic import is_database

LARGEST = 2_000_000_000
"""In bytes, both as saved and when unpacked."""
GZIP_GROWTH, GZIP_ALLOWANCE = 250, 64_000_000
GZIP_MAGIC = b"\x1f\x8b"
_BLOCK = 1 << 20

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
_JOINERS = "’‘–—…·\xb4\xa0\xad"
_BEYOND_ASCII = re.compile(r"([A-Za-z]?)([^\x00-\x7f]++)(?=([A-Za-z]?))")


def read_text(path: Path, notes: list[str] | None = None) -> str:
    """The text of a file, gzipped or not. See `decode` for `notes`."""
    try:
        if path.is_file() and is_database(path):
            raise InputError("this is a project or a database, not a text file", path)
        check_size(path.stat().st_size, path)
        data = path.read_bytes() if path.is_file() else _drained(path)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from error
    try:
        return decode(data, notes)
    except InputError as error:
        raise error.within(path) from error


def decode(data: bytes, notes: list[str] | None = None) -> str:
    """The text in `data`. Unmarked Latin-1 is accepted only if there are `notes` to say so in."""
    saved = len(data)
    check_size(saved)
    for _ in range(2):  # Some web servers compress a file that already is.
        data = _gunzip(data, saved) if data.startswith(GZIP_MAGIC) else data
    for magic, kind in _BINARY.items():
        if data.startswith(magic):
            raise InputError(f"this is {kind}, not a text file")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"byte 0x{data[error.start]:02X} is not {encoding.upper()}"
        guessing = notes is not None and codecs.lookup(encoding).name == "utf-8"
        text = _western(data) if guessing else ""
        if notes is None or not text:
            raise InputError(f"{cause}; save the file as UTF-8", line=line) from error
        notes.append(
            f"On line {line}, {cause}, so the file was read as Latin-1 (Windows-1252), "
            f"in which it is “{text[error.start]}”."
        )
    except LookupError as error:
        raise InputError(f"the declared encoding {encoding} is unknown", line=1) from error
    return unix_lines(text.lstrip("\ufeff").removesuffix("\x1a"))


def is_utf8(start: bytes) -> bool:
    """Whether a file that starts so is to be read as UTF-8."""
    return _encoding(start).lower() in ("utf-8", "utf8")


def line_at(text: str, offset: int) -> int:
    """The number of the line that holds `offset`."""
    return text.count("\n", 0, offset) + 1


def check_size(size: int, path: Path | None = None) -> None:
    if size > LARGEST:
        raise InputError(f"the text is larger than {LARGEST / 1e9:g} GB, which is the limit", path)


class Unpacked(io.RawIOBase):
    """What a gzip stream holds. It is refused as soon as it has grown more than text ever does."""

    def __init__(self, packed: IO[bytes], saved: int) -> None:
        self._packed, self._saved, self._size = packed, saved, 0
        self._stream = gzip.GzipFile(fileobj=packed)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self._stream.readinto(buffer)
        self._size += count
        check_size(self._size)
        if self._size > max(GZIP_ALLOWANCE, GZIP_GROWTH * min(self._packed.tell(), self._saved)):
            cause = f"the gzip data expands more than {GZIP_GROWTH} times, which is the limit"
            raise InputError(cause)
        return count


def _drained(path: Path) -> bytes:
    """A pipe has no size to ask for."""
    with path.open("rb") as file:
        return _all_of(file)


def _all_of(stream: IO[bytes] | io.RawIOBase) -> bytes:
    data = io.BytesIO()
    while data.tell() <= LARGEST and (block := stream.read(_BLOCK)):
        data.write(block)
    return data.getvalue()


def _western(data: bytes) -> str:
    """The text in Windows-1252, which covers Latin-1, or nothing unless it plainly is that."""
    if data.startswith(codecs.BOM_UTF8) or not data.decode(errors="ignore").isascii():
        return ""  # Some of it is UTF-8, so it is damaged or mixed.
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        return ""
    plain = odd = 0
    for before, run, after in map(re.Match.groups, _BEYOND_ASCII.finditer(text)):
        # Other alphabets come out as long runs of accents, or as signs in the middle of words.
        inside = before and after and not all(c.isalpha() or c in _JOINERS for c in run)
        strange = bool(inside or len(run) > 3 or (len(run) > 1 and not before + after))
        plain, odd = plain + (not strange), odd + strange
    return text if odd * 10 <= plain else ""


def _gunzip(data: bytes, saved: int) -> bytes:
    try:
        return _all_of(Unpacked(io.BytesIO(data), saved))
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


def unix_lines(text: str) -> str:
    """Undo a whole-file conversion of line endings. A stray CR inside a literal is content."""
    if "\r" not in text:
        return text
    if "\n" not in text:
        return text.replace("\r", "\n") if text.endswith("\r") or text.count("\r") > 1 else text
    if text.count("\r\n") == text.count("\n"):
        return text.replace("\r\n", "\n")
    return text

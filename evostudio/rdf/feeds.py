"""Hand a parser its input a block at a time, so that no second copy of it is ever whole."""

from __future__ import annotations

import codecs
import io
import zlib
from collections.abc import Generator, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from evostudio.errors import InputError
from evostudio.files.atomic import is_database
from evostudio.files.text import GZIP_MAGIC, Unpacked, check_size
from evostudio.rdf.limits import DEPTH

_BLOCK = 1 << 16


class Feed(io.RawIOBase):
    """A stream of blocks, each of which comes with the fraction of the whole that it reaches."""

    def __init__(self, blocks: Iterator[tuple[bytes, float]]) -> None:
        self._blocks, self._block = blocks, io.BytesIO()
        self.fraction = 0.0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (count := self._block.readinto(buffer)) and (found := next(self._blocks, None)):
            self._block, self.fraction = io.BytesIO(found[0]), found[1]
        return count


def text_feed(text: str, encoding: str = "utf-8") -> Feed:
    ends = range(_BLOCK, len(text) + _BLOCK, _BLOCK)
    return Feed((text[n - _BLOCK : n].encode(encoding), min(1, n / len(text))) for n in ends)


def bytes_feed(data: bytearray) -> Feed:
    ends = range(_BLOCK, len(data) + _BLOCK, _BLOCK)
    return Feed((bytes(data[n - _BLOCK : n]), min(1, n / len(data))) for n in ends)


class FileFeed(Feed):
    """A file of sound UTF-8, gzipped or not. At anything else it ends, without being `complete`."""

    def __init__(self, path: Path) -> None:
        self.complete = False
        self._reading = self._read(path)
        super().__init__(self._reading)

    def close(self) -> None:
        self._reading.close()
        super().close()

    def _read(self, path: Path) -> Generator[tuple[bytes, float], None, None]:
        # Whatever goes wrong here, reading the file whole will say what and where.
        with suppress(OSError, EOFError, zlib.error, UnicodeDecodeError, InputError):
            if path.is_file() and not is_database(path):
                check_size(size := path.stat().st_size)
                with path.open("rb") as file:
                    packed = file.peek(2).startswith(GZIP_MAGIC)
                    for block in _checked(Unpacked(file, size) if packed else file):
                        yield block, min(1, file.tell() / max(1, size))
                self.complete = True


def _checked(stream: IO[bytes] | io.RawIOBase) -> Iterator[bytes]:
    decoder, openings = codecs.getincrementaldecoder("utf-8")(), 0
    mark, last = codecs.BOM_UTF8, b""
    while block := stream.read(_BLOCK):
        decoder.decode(block)
        openings += (last + block).count(b"<<")
        if openings > DEPTH:
            raise InputError("triple terms may be nested too deep")
        yield block.removeprefix(mark)
        mark, last = b"", block[-1:]
    decoder.decode(b"", final=True)

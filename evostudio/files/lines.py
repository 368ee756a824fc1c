"""Read a large text file a line at a time."""

from __future__ import annotations

import io
import zlib
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from evostudio.errors import InputError
from evostudio.files.text import GZIP_MAGIC, Unpacked, check_size, read_text
from evostudio.progress import Progress, silent

_BLOCK = 1 << 20


def read_lines(path: Path, progress: Progress = silent) -> Iterator[str]:
    """The lines of `read_text`. A large file in UTF-8, gzipped or not, is never held whole."""
    done = 0
    # Whatever is unusual is left to `read_text`, which decodes it or says what is wrong.
    with suppress(OSError, EOFError, UnicodeError, zlib.error):
        if path.is_file() and path.stat().st_size > _BLOCK and not Path(f"{path}-wal").exists():
            try:
                for block in _blocks(path, progress):
                    yield from block
                    done += len(block)
            except InputError as error:
                raise error.within(path) from error
            return
    progress(0, "Reading")
    yield from islice(io.StringIO(read_text(path)), done, None)


def _blocks(path: Path, progress: Progress) -> Iterator[list[str]]:
    size = path.stat().st_size
    check_size(size)
    with path.open("rb") as file:
        packed = file.peek(2).startswith(GZIP_MAGIC)
        data = io.BufferedReader(Unpacked(file, size), _BLOCK) if packed else file
        head = data.peek(64)[:64]
        if 0 in head:
            raise UnicodeError
        with io.TextIOWrapper(data, "utf-8-sig") as text:
            while block := text.readlines(_BLOCK):
                progress(file.tell() / size, "Reading")
                block[-1] = block[-1].removesuffix("\x1a")
                yield block

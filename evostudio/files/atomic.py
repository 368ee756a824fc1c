"""Write a file so that a reader sees the old content or the new, never a part."""

from __future__ import annotations

import gzip
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from evostudio.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of `path` if the block succeeds."""
    target = path.resolve()  # Write through a symbolic link, not over it.
    scratch = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with _explaining(path):
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
            _sync_folder(target.parent)
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    """Save `text` as UTF-8, gzipped if the name ends in `.gz`. Never over a project."""
    data = text.encode()
    if path.suffix.lower() == ".gz":
        data = gzip.compress(data, mtime=0)
    with _explaining(path):
        if path.is_char_device() or path.is_fifo():
            path.write_bytes(data)
            return
    with replacing(path) as scratch:
        if is_database(path):
            raise InputError("is a project or a database; choose another name", path)
        scratch.write_bytes(data)


def is_database(path: Path) -> bool:
    """Whether `path` is an SQLite file, as projects are."""
    # Closing any handle on a file drops this process's POSIX locks on it, SQLite's too.
    # A project that is open always has a write-ahead log, so that case never opens one.
    with suppress(OSError):  # The log's name may be too long to exist.
        if Path(f"{path.resolve()}-wal").exists() and path.is_file():
            return True
    try:
        with path.open("rb") as file:
            return file.read(16) == b"SQLite format 3\0"
    except OSError:
        return False


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", path) from error


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)

"""Write a file so that a reader sees the old content or the new, never a part."""

from __future__ import annotations

import errno
import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from evostudio.errors import InputError, ProjectError
from evostudio.files.scratch import scratch_in


@contextmanager
def replacing(path: Path, overwrite: bool = True) -> Iterator[Path]:
    """A scratch path that takes the place of `path` if the block succeeds."""
    target = path.resolve()  # Write through a symbolic link, not over it.
    with explaining(path), scratch_in(target.parent) as scratch:
        try:
            yield scratch
        except ProjectError as error:  # The user knows the file by the name that it was to get.
            error.args = (str(error).replace(str(scratch), str(path)),)
            raise
        put_in_place(scratch, target, overwrite)


def put_in_place(scratch: Path, target: Path, overwrite: bool) -> None:
    """Give a finished scratch file its name, in a way that outlasts a power cut."""
    with scratch.open("rb+") as file:
        os.fsync(file.fileno())
    if not overwrite:
        _add(scratch, target)
    elif not target.exists():
        scratch.replace(target)
    elif os.access(target, os.W_OK):
        shutil.copymode(target, scratch)
        scratch.replace(target)
    else:  # Renaming would get round the file's permissions.
        raise PermissionError(errno.EACCES, "it is read-only")
    _sync_folder(target.parent)


def encoded_for(path: Path, text: str) -> bytes:
    """`text` as UTF-8, gzipped if the name ends in `.gz`."""
    data = text.encode()
    return gzip.compress(data, mtime=0) if path.suffix.lower() == ".gz" else data


def write_text(path: Path, text: str) -> None:
    """Save `text` as `encoded_for` gives it. Never over a project."""
    data = encoded_for(path, text)
    with explaining(path):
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
def explaining(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write into an error that names `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", path) from error


def _add(scratch: Path, target: Path) -> None:
    """Unlike renaming, linking fails if another program has just taken the name."""
    try:
        os.link(scratch, target)
    except OSError:
        if target.exists():
            raise
        scratch.rename(target)  # Some file systems have no links.


def _sync_folder(folder: Path) -> None:
    if os.name == "posix":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)

"""Open a project file with SQLite, and put SQLite's errors in plain words."""

from __future__ import annotations

import os
import sqlite3
from pathlib import Path

from evostudio.errors import ProjectError

NOT_A_PROJECT = "is not an EvoStudio project"
# Damage that leaves SQLite's pages sound has no error code of its own.
_SIGNS_OF_DAMAGE = ("no such table", "no such column", "Could not decode to UTF-8")
_CAUSES = {
    sqlite3.SQLITE_NOTADB: NOT_A_PROJECT,
    sqlite3.SQLITE_READONLY: "is read-only or in a read-only folder, so nothing was changed",
    sqlite3.SQLITE_FULL: "cannot grow because the disk is full, so nothing was changed",
    sqlite3.SQLITE_BUSY: "is being written by another program; try again when that is done",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened; check its folder and permissions",
    sqlite3.SQLITE_IOERR: "could not be read or written; check the disk and its free space",
}


class DamageError(ProjectError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is damaged or cut short; restore it from a copy")


def connect(path: Path, patience: float, create: bool = False) -> sqlite3.Connection:
    """`patience` is how many seconds to wait for another program's lock."""
    return sqlite3.connect(_address(path, create), patience, uri=True, check_same_thread=False)


def is_writable(path: Path) -> bool:
    full = path.resolve()
    return os.access(full, os.W_OK) and os.access(full.parent, os.W_OK)


def side_files(path: Path) -> tuple[Path, Path]:
    """The write-ahead log of an open project, and that log's index."""
    return Path(f"{path.resolve()}-wal"), Path(f"{path.resolve()}-shm")


def explanation(error: sqlite3.Error, path: Path) -> ProjectError | None:
    """What to tell the user. `None` if the error is a bug."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code == sqlite3.SQLITE_CORRUPT or str(error).startswith(_SIGNS_OF_DAMAGE):
        return DamageError(path)
    return ProjectError(f"{path} {_CAUSES[code]}") if code in _CAUSES else None


def _address(path: Path, create: bool) -> str:
    address = path.resolve().as_uri()
    if create:
        return address
    # Reading through a write-ahead log needs files beside the project, which may not be allowed.
    if not is_writable(path) and not side_files(path)[0].exists():
        return f"{address}?mode=ro&immutable=1"
    return f"{address}?mode=rw"

"""Keep other programs aware that this process has a project open.

SQLite says so with POSIX locks, which a process loses when it closes any handle on the file. A file
dialog that peeks into files does that, and so does copying one. Another program would then delete
the write-ahead log from under this one. Linux has locks that belong to a handle instead, so the
same bytes are locked again with those.
"""

from __future__ import annotations

import os
import struct
import sys
import threading
from collections import Counter
from contextlib import suppress
from pathlib import Path

# By suffix, the bytes that SQLite locks for as long as a connection is open.
_BYTES = {"": (0x40000002, 510), "-shm": (128, 1)}

_mutex = threading.RLock()
_users: Counter[Path] = Counter()
_handles: dict[Path, list[int]] = {}


def hold(path: Path) -> None:
    with _mutex:
        _users[path] += 1
        if path not in _handles and Path(f"{path}-shm").exists():
            _handles[path] = _locked(path)


def let_go(path: Path) -> None:
    """Call it before closing a connection, so that the last one can fold the log into the file."""
    with _mutex:
        _users[path] -= 1
        if not _users[path]:
            del _users[path]
            for handle in _handles.pop(path, ()):
                os.close(handle)


def _locked(path: Path) -> list[int]:
    handles: list[int] = []
    if sys.platform == "linux":
        import fcntl

        for suffix, (start, length) in _BYTES.items():
            with suppress(OSError):  # Not every file system has such locks.
                handles.append(os.open(f"{path}{suffix}", os.O_RDONLY))
                lock = struct.pack("hhqqi4x", fcntl.F_RDLCK, os.SEEK_SET, start, length, 0)
                fcntl.fcntl(handles[-1], fcntl.F_OFD_SETLK, lock)
    return handles

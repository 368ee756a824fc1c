"""Scratch files beside a target, which the next writer removes if their program was killed.

Each has a lock file that its writer keeps open. The system frees that however the writer ends.
"""

from __future__ import annotations

import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_DIGITS = 16
_LOCKS = f".evostudio-{'[0-9a-f]' * _DIGITS}.lock"
_SUFFIXES = (".tmp-journal", ".tmp-wal", ".tmp-shm", ".tmp", ".lock")

# On a network drive a process can take its own lock again, so that alone would not protect these.
_ours: set[str] = set()


@contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    """An unused path. Whatever is there after the block is removed."""
    _sweep(folder)
    lock = folder / f".evostudio-{secrets.token_hex(_DIGITS // 2)}.lock"
    _ours.add(lock.name)
    try:
        with lock.open("xb") as file:
            with suppress(OSError):  # Where nothing can be locked, nothing is swept either.
                _claim(file, wait=True)
            yield lock.with_suffix(".tmp")
    finally:
        _remove(lock)
        _ours.remove(lock.name)


def _sweep(folder: Path) -> None:
    for lock in list(folder.glob(_LOCKS)):
        if lock.name in _ours:
            continue
        with suppress(OSError):  # Its writer is still at work.
            if os.name == "nt":
                lock.unlink()  # Windows refuses this while the file is open.
                _remove(lock)
            else:
                with lock.open("rb+") as file:
                    _claim(file, wait=False)
                    _remove(lock)


def _claim(file: IO[bytes], wait: bool) -> None:
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))


def _remove(lock: Path) -> None:
    for suffix in _SUFFIXES:
        with suppress(OSError):
            lock.with_suffix(suffix).unlink()

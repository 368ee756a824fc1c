"""Copy a project as it is at one moment, while other programs go on using it."""

from __future__ import annotations

import filecmp
import shutil
import sqlite3
from contextlib import closing
from itertools import count
from pathlib import Path

from evostudio.errors import ConflictError, ProjectError
from evostudio.files.atomic import explaining, put_in_place, replacing
from evostudio.files.scratch import scratch_in
from evostudio.progress import Progress, silent
from evostudio.store.opening import DamageError, connect, explanation, side_files

_PAGES_A_STEP = 1024
_PATIENCE = 30


def back_up(path: Path, target: Path, replace: bool = False, progress: Progress = silent) -> None:
    """The copy appears whole or not at all, and only if SQLite finds it sound."""
    with replacing(target, overwrite=replace) as scratch:
        check_target(path, target)
        if target.exists() and not replace:
            raise ConflictError("the backup would replace a file", [str(target)])
        _copy(path, scratch, target, progress)
        check_target(path, target)
        _drop_stale_log(target)


def check_target(path: Path, target: Path) -> None:
    """Refuse the places where no backup may go, even if the user agrees to replace a file."""
    if target.resolve() in side_files(path) or (target.exists() and target.samefile(path)):
        raise ProjectError(f"{target} is the project itself; choose another name")
    if target.exists() and not target.is_file():
        raise ProjectError(f"{target} is not a file; choose another name")
    if target.exists() and side_files(target)[0].exists():
        raise ProjectError(f"{target} is open, or was not closed properly; choose another name")


def keep_format(path: Path, format: int) -> Path:
    """Back up beside the project. An equal copy, from an interrupted migration, is used again."""
    full = path.resolve()
    names = (f"{full.stem}.format-{format}{f'-{n}' * (n > 1)}{full.suffix}" for n in count(1))
    target = full.with_name(next(names))
    with explaining(target), scratch_in(full.parent) as scratch:
        _copy(path, scratch, target, silent)
        while target.exists():
            if filecmp.cmp(scratch, target, shallow=False):
                return target
            target = full.with_name(next(names))
        _drop_stale_log(target)
        put_in_place(scratch, target, overwrite=False)
    return target


def _copy(path: Path, scratch: Path, target: Path, progress: Progress) -> None:
    def report(status: int, left: int, pages: int) -> None:
        progress(0.5 * (pages - left) / max(pages, 1), "Copying")

    scratch.touch()
    blamed = path
    try:
        with closing(connect(path, _PATIENCE)) as source, closing(connect(scratch, 0)) as copy:
            # A private project stays private, but the copy of a read-only one can be edited.
            shutil.copymode(path, scratch)
            scratch.chmod(scratch.stat().st_mode | 0o600)
            # Without a read in progress, each commit by another program would restart the copy.
            source.execute("begin")
            source.execute("select count(*) from sqlite_master").fetchall()
            blamed = target
            source.backup(copy, pages=_PAGES_A_STEP, progress=report)
            progress(0.5, "Checking the copy")
            if copy.execute("pragma quick_check(1)").fetchall() != [("ok",)]:
                raise DamageError(path)
            progress(1, "Saving")
    except sqlite3.Error as error:
        if (told := explanation(error, blamed)) is None:
            raise
        raise (DamageError(path) if isinstance(told, DamageError) else told) from error


def _drop_stale_log(target: Path) -> None:
    """A log left by a deleted project of this name would be replayed into the copy."""
    for file in side_files(target):
        file.unlink(missing_ok=True)

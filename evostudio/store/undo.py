"""Undo and redo, which append to the log like any other change."""

from __future__ import annotations

from evostudio.changes.operations import Operation
from evostudio.errors import InputError
from evostudio.progress import Progress, silent
from evostudio.store.records import Commit, Kind
from evostudio.store.store import Store


def undo(store: Store, progress: Progress = silent) -> Commit:
    with store.transaction():
        return _take_back(store, store.log.undoable(), Kind.UNDO, progress)


def redo(store: Store, progress: Progress = silent) -> Commit:
    with store.transaction():
        return _take_back(store, store.log.redoable(), Kind.REDO, progress)


def inverse(store: Store, number: int) -> list[Operation]:
    """The operations that restore exactly what a commit changed."""
    return [operation.inverse() for operation in reversed(store.log.operations(number))]


def _take_back(store: Store, commit: Commit | None, kind: Kind, progress: Progress) -> Commit:
    if commit is None:
        raise InputError(f"there is nothing to {kind}")
    message = f"{kind.title()}: {store.log.origin(commit).message}"
    operations = inverse(store, commit.number)
    return store.commit(operations, message, kind=kind, target=commit.number, progress=progress)

"""Undo and redo in the window. Taking back a whole import runs in the background."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.store import undo

_QUICK_TRIPLES = 2000


def take_back(parent: QWidget, session: Session, redo: bool) -> None:
    log, act = session.store.log, undo.redo if redo else undo.undo
    commit = log.redoable() if redo else log.undoable()
    with session.reporting():
        if commit and commit.added + commit.removed > _QUICK_TRIPLES:
            title, work = "Redoing" if redo else "Undoing", with_store(session.store.path, act)
            Task(parent, title, work, session.committed, session.fail)
        else:
            session.committed(act(session.store))

"""Revert, restore and tag, with the questions that they ask."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evostudio.errors import ConflictError, EvoStudioError
from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form, Question
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.gui.widgets import label
from evostudio.progress import Progress
from evostudio.reverting.restoring import restore_commit, restore_snapshot
from evostudio.store import tags, versions
from evostudio.store.records import Commit, Version
from evostudio.store.store import Store
from evostudio.time.days import format_day
from evostudio.wording import counted

Revert = Callable[[Store, bool, Progress], Commit | None]


def revert_asking(parent: QWidget, session: Session, revert: Revert, force: bool = False) -> None:
    def failed(error: EvoStudioError) -> None:
        if not isinstance(error, ConflictError):
            session.fail(error)
            return
        text = f"{counted(len(error.conflicts), 'later commit')} touched the same entities."
        answers = {"Revert anyway": lambda: revert_asking(parent, session, revert, True)}
        Question(parent, "Revert anyway?", text, error.conflicts, answers).open()

    work = with_store(session.store.path, lambda store, progress: revert(store, force, progress))
    Task(parent, "Reverting", work, session.committed, failed)


def _pinned_day(session: Session, commit: int) -> str:
    """A release's own date, or else the viewed one."""
    days = [release.day for release in session.store.catalog.releases() if release.commit == commit]
    return format_day(days[0] if days else session.point[0])


def _version(session: Session, date: QLineEdit, commit: int) -> Version:
    first = versions.select(session.store, date.text(), commit).point[0]
    return Version((first, *session.point[1:]), commit)


class RestoreForm(Form):
    def __init__(self, parent: QWidget, session: Session, commit: int) -> None:
        super().__init__(parent, f"Restore the version of commit {commit}", "Restore")
        self._session, self._commit = session, commit
        self.what = self.field("&Restore", QComboBox())
        self.what.addItems([f"Every date, as it was after commit {commit}", "One date's snapshot"])
        self.date = self.field("&Snapshot of", QLineEdit(_pinned_day(session, commit)))
        self.scope = self.field("&To hold", ScopeField(session))
        self.hint = label(muted=True, wrap=True)
        self.add(self.hint)
        self.what.currentIndexChanged.connect(self._arrange)
        self._arrange()

    def submit(self) -> None:
        session, commit = self._session, self._commit
        snapshot = self.what.currentIndex() == 1
        chosen = (_version(session, self.date, commit), self.scope.region()) if snapshot else None

        def work(store: Store, progress: Progress) -> Commit | None:
            if chosen:
                return restore_snapshot(store, *chosen, progress)
            return restore_commit(store, commit, progress)

        def done(made: Commit | None) -> None:
            session.go_to(session.point, None)
            session.committed(made)

        Task(self.owner, "Restoring", with_store(session.store.path, work), done, session.fail)

    def _arrange(self) -> None:
        for field in (self.date, self.scope):
            self.fields.setRowVisible(field, self.what.currentIndex() == 1)
        later = sum(r.commit > self._commit for r in self._session.store.catalog.releases())
        hint = "This is a new commit: the history stays, and Undo takes it back."
        if later and self.what.currentIndex() == 0:
            hint = (
                f"This also reverts {counted(later, 'later import')}, each by a new commit. "
                "The history stays, and Undo takes back one commit at a time."
            )
        self.hint.setText(hint)
        self.adjustSize()


class TagForm(Form):
    def __init__(self, parent: QWidget, session: Session, commit: int) -> None:
        super().__init__(parent, f"Tag commit {commit}", "Tag", 420)
        self._session, self._commit = session, commit
        self.name = self.field("&Name", QLineEdit())
        self.date = self.field("&Valid date", QLineEdit(_pinned_day(session, commit)))

    def submit(self) -> None:
        session = self._session
        tags.add_tag(
            session.store, self.name.text().strip(), _version(session, self.date, self._commit)
        )
        session.reload()

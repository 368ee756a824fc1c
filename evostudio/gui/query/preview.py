"""What statements would change, with the button that commits it."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from evostudio.errors import InputError
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task, with_store
from evostudio.gui.widgets import button, column, label, named, row
from evostudio.progress import Progress
from evostudio.query.worker import Request
from evostudio.store.records import Commit
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store


class ScriptPreview(QWidget):
    committed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._request: Request | None = None
        self.lines = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Preview")
        self.commit = button("Commit", self._commit, "check")
        self.setLayout(
            column((self.lines, 1), row(label("Nothing has been changed yet."), None, self.commit))
        )

    def offer(self, request: Request, lines: list[str]) -> None:
        self._request = request
        self.lines.setPlainText("\n".join(lines))
        self.commit.setEnabled(self._session.editable)

    def _commit(self) -> None:
        session, request = self._session, self._request
        assert request is not None

        def work(store: Store, progress: Progress) -> Commit | None:
            from evostudio.query.statements.script import commit_plan, plan_script

            with store.transaction():
                if store.log.head() != request.version.commit:
                    raise InputError("the project has changed since this preview; run it again")
                return commit_plan(
                    store, plan_script(Snapshot(store, request.version), request.text, progress)
                )

        def done(commit: Commit | None) -> None:
            session.committed(commit)
            self.committed.emit()

        Task(self, "Committing", with_store(session.store.path, work), done, session.fail)

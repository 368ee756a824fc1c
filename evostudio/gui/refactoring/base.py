"""What every refactoring's form has: a time, a live preview, and a commit in the background."""

from __future__ import annotations

from itertools import islice

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from evostudio.changes.operations import Operation
from evostudio.errors import EvoStudioError, InputError
from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form
from evostudio.gui.history.operation_list import MORE, OperationList, OperationRow
from evostudio.gui.rich import markup, set_rich
from evostudio.gui.session import Session
from evostudio.gui.tasks import Job, Task, with_store
from evostudio.gui.widgets import Notice, column, label, tip
from evostudio.ontology.header import declared_in
from evostudio.ontology.labels import Labels
from evostudio.ontology.rendering import plain
from evostudio.progress import Progress
from evostudio.rdf.terms import Term, is_iri
from evostudio.refactoring.plan import Plan, Refactoring, commit_plan
from evostudio.refactoring.preview import Changes
from evostudio.store.records import Commit, Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.element import Element
from evostudio.wording import counted

_PAUSE_MS, _NOTES = 60, 3


class _ChangeList(OperationList):
    """Each row is a whole statement, where the log has a row for each of its triples."""

    changes: Changes

    def show_plan(self, plan: Plan) -> None:
        view = self._session.view
        self.changes = Changes(view.snapshot, view.labels, plan)
        self.show_operations(lambda limit: list(islice(self.changes, limit)))

    def _row(self, operation: Operation, labels: Labels) -> OperationRow:
        row, pieces = super()._row(operation, labels), self.changes.spell(operation)
        set_rich(row, 1, markup(pieces), plain(pieces))
        row.setToolTip(1, tip("\n".join(filter(is_iri, operation.triple))))
        return row


class Preview(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.summary, self.notes = label(wrap=True), label(muted=True, wrap=True)
        self.list = _ChangeList(session, "Preview")
        self.list.setHeaderLabels(["", "Statement", "Valid"])
        self.list.setMinimumHeight(150)
        self.setLayout(column(self.summary, self.notes, (self.list, 1)))

    def say(self, text: str) -> None:
        self.summary.setText(text[:1].upper() + text[1:] if text.split()[0].isalpha() else text)
        self.notes.hide()
        self.list.show_operations(lambda _: [])

    def show_plan(self, plan: Plan) -> None:
        added, removed = counted(plan.count(True), "triple"), plan.count(False)
        self.summary.setText(f"{added} will be added and {removed:,} removed, in one commit.")
        more = (
            [f"And {len(plan.notes) - _NOTES:,} more; point here to read them."]
            if plan.notes[_NOTES:]
            else []
        )
        self.notes.setText("\n".join(plan.notes[:_NOTES] + more))
        self.notes.setToolTip(tip("\n".join(plan.notes)) if more else "")
        self.notes.setVisible(bool(plan.notes))
        self.list.show_plan(plan)


class RefactoringForm(Form):
    """Subclasses add their fields, call `finish`, and call `changed` when one is edited."""

    def __init__(self, parent: QWidget, session: Session, title: str, verb: str) -> None:
        """`{}` in the title stands for the entity's name."""
        self.session, self.entity = session, session.entity or ""
        name = session.view.labels(self.entity) if self.entity else ""
        super().__init__(parent, title.format(name), verb, 720)
        self.scope, self.preview = ScopeField(session), Preview(session)
        self.imported = Notice(tone="warning")
        self.add(self.imported)
        if self.entity and (source := declared_in(session.view.snapshot, self.entity)):
            self.imported.say(
                f"It belongs to {source}, which is read-only. "
                "Only this project's own statements about it can change."
            )
        self._job: Job[Plan] | None = None
        self._stale = False
        self._timer = QTimer(self, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._advance)

    def refactoring(self, region: Element) -> Refactoring:
        """What the fields ask for. It runs in another thread, so it must read no widget."""
        raise NotImplementedError

    def finish(self) -> None:
        self.field("&Applies", self.scope)
        self.add(self.preview, 1)
        self.setTabOrder(self.scope.time.edit, self.preview.list)
        self.scope.time.edit.textChanged.connect(self.changed)
        self.preview.list.followed.connect(self._follow, Qt.ConnectionType.QueuedConnection)
        self.resize(720, 560)
        self.changed()

    @property
    def busy(self) -> bool:
        """Whether the preview lags behind the fields."""
        return self._timer.isActive()

    def changed(self) -> None:
        self._stale = True
        self.problem.say("")
        self._timer.start()

    def accept(self) -> None:
        try:
            self.session.require_latest()
            refactoring, point = self._asked(), self.session.point
        except EvoStudioError as error:
            self.problem.say(str(error))
            return

        def work(store: Store, progress: Progress) -> tuple[Plan, Commit | None]:
            with store.transaction():
                plan = refactoring(Snapshot(store, Version(point, store.log.head())))
                progress(0, "Saving")
                return plan, commit_plan(store, plan, progress=progress)

        job = with_store(self.session.store.path, work)
        Task(self, self.windowTitle(), job, self._committed, lambda e: self.problem.say(str(e)))

    def done(self, result: int) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()
        super().done(result)

    def _asked(self) -> Refactoring:
        return self.refactoring(self.scope.region())

    def selected(self) -> Term:
        if not self.entity:
            raise InputError("select an entity first")
        return self.entity

    def _committed(self, outcome: tuple[Plan, Commit | None]) -> None:
        (plan, commit), session = outcome, self.session
        QDialog.accept(self)
        session.committed(commit)
        successor = plan.successors.get(self.entity)
        if successor and not any(session.view.snapshot.triples(self.entity)):
            session.select(successor)

    def _advance(self) -> None:
        """One plan is worked out at a time, and is dropped if the fields changed meanwhile."""
        if self._job and not self._job.finished:
            self.preview.say("Working out the changes…")
            return
        job, self._job = self._job, None
        try:
            if self._stale or not job:
                self._start()
                return
            self.preview.show_plan(job.result())
        except EvoStudioError as error:
            self.preview.say(str(error))
        self._timer.stop()

    def _start(self) -> None:
        self._stale = False
        refactoring, version = self._asked(), self.session.view.snapshot.version
        path = self.session.store.path
        self._job = Job(with_store(path, lambda store, _: refactoring(Snapshot(store, version))))

    def _follow(self, target: str) -> None:
        if target != MORE:
            self.session.select(target)

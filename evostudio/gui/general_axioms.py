"""The axioms, rules and other groups of blank nodes that hang from no entity."""

from __future__ import annotations

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent

from evostudio.gui.axiom_form import AxiomForm
from evostudio.gui.session import Session, View
from evostudio.gui.statement_pane import StatementPane
from evostudio.gui.tasks import Job, with_store
from evostudio.gui.widgets import column
from evostudio.ontology.description import Statements
from evostudio.ontology.manchester.finding import standing_alone
from evostudio.progress import Progress
from evostudio.rdf.terms import Triple
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store

TITLE = "General axioms"
_PAGE, _TICK_MS = 40, 40
_READ_AT_ONCE = 30_000
"""Finding them takes a read of every triple, which for more than these is done in a thread."""


class GeneralAxioms(StatementPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._limit = _PAGE
        self._read: View | None = None
        self._heads: list[Triple] = []
        self._job: Job[list[Triple]] | None = None
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._look)
        self.list.setAccessibleName(TITLE)
        self.list.addition_wanted.connect(self.add_axiom)
        self.setLayout(column(self.list))

    def add_axiom(self) -> None:
        if self._session.editable:
            AxiomForm(self, self._session).open()

    def refresh(self) -> None:
        view, editable = self._session.view, self._session.editable
        if self._read is not view and not self._job:
            self._find(view)
        with self.list.refilling():
            count = "" if self._job else f" ({len(self._heads):,})"
            self.list.add_heading(TITLE + count, "+ Add" * editable, "add:" * editable)
            if self._job:
                self.list.add_remark("Reading…")
                return
            maker = Statements(view.snapshot, view.labels)
            rows = map(maker.standing_alone, self._heads[: self._limit])
            self.list.add_statements(sorted(rows, key=lambda row: row.title), TITLE)
            if len(self._heads) > self._limit:
                self.list.add_remark("Show more…", "more:")
            elif not self._heads:
                self.list.add_remark(
                    "No general class axioms, disjoint sets or rules on this date."
                )

    def hideEvent(self, event: QHideEvent) -> None:
        if self._job:
            self._job.stop()

    def _find(self, view: View) -> None:
        self._read, version = view, view.snapshot.version
        if len(view.snapshot) <= _READ_AT_ONCE:
            self._heads = standing_alone(view.snapshot.triples())
            return

        def read(store: Store, progress: Progress) -> list[Triple]:
            return standing_alone(Snapshot(store, version).triples())

        self._job = Job(with_store(self._session.store.path, read))
        self._timer.start()

    def _look(self) -> None:
        if (job := self._job) and job.finished:
            self._timer.stop()
            self._job, self._heads = None, []
            with self._session.reporting():
                self._heads = job.result()
            self.invalidate()

    def _follow(self, target: str) -> None:
        if target == "add:":
            self.add_axiom()
        elif target == "more:":
            self._limit *= 5
            self.invalidate()
        else:
            super()._follow(target)

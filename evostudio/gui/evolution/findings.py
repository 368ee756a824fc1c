"""The live list of findings. The first check runs in the background; later ones catch up."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QTreeWidgetItem

from evostudio.evolution.checking.checker import Findings
from evostudio.evolution.checking.findings import Fix, Problem
from evostudio.evolution.graph import PART_OF_SETTINGS
from evostudio.gui.rich import RichList, link, set_rich, span
from evostudio.gui.session import Session
from evostudio.gui.tasks import Job, with_store
from evostudio.gui.widgets import menu_text, popup_menu
from evostudio.rdf.terms import Term
from evostudio.store import ranges
from evostudio.store.snapshot import Snapshot

_SHOWN, _QUICK_OPERATIONS = 60, 1000


class FindingRow(QTreeWidgetItem):
    def __init__(self, problem: Problem) -> None:
        super().__init__()
        self.problem = problem


class FindingList(RichList):
    checked = Signal()
    picked = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(["Finding"])
        self._session = session
        self.findings: Findings | None = None
        self._job: Job[Findings] | None = None
        self._rules: object = None
        self._fixes: list[Fix] = []
        self.setAccessibleName("Findings")
        self.setHeaderHidden(True)
        self.setAlternatingRowColors(True)
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._collect)
        self.followed.connect(self._fix, Qt.ConnectionType.QueuedConnection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_fixes)
        self.itemClicked.connect(self._pick)
        self.itemActivated.connect(self._pick)

    def rows(self) -> list[FindingRow]:
        items = map(self.topLevelItem, range(self.topLevelItemCount()))
        return [item for item in items if isinstance(item, FindingRow)]

    def refresh(self) -> None:
        session, snapshot = self._session, self._session.view.snapshot
        rules = session.language, session.store.catalog.section(PART_OF_SETTINGS)
        if self.findings is not None and rules == self._rules and self._is_near(snapshot):
            self.findings.catch_up(snapshot)
            self.checked.emit()
            return
        self.stop()
        self.findings, self._rules, version = None, rules, snapshot.version
        path, language = session.store.path, session.language
        self._job = Job(
            with_store(path, lambda store, step: Findings(Snapshot(store, version), language, step))
        )
        self._timer.start()
        self.checked.emit()

    def stop(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()

    def list_near(self, concepts: Sequence[Term]) -> list[Problem]:
        """List the findings, those on these concepts first, and return those."""
        self.clear()
        self._fixes = []
        if not self.findings:
            text = (
                "Checking…" if self.findings is None else "Lifespans, statements and events agree."
            )
            set_rich(QTreeWidgetItem(self), 0, span(text, "muted"), text)
            return []
        near = self.findings.about(concepts)
        for problem in list(dict.fromkeys([*near, *self.findings.some(_SHOWN)]))[:_SHOWN]:
            self._add(problem)
        if (more := len(self.findings) - _SHOWN) > 0:
            text = f"{more:,} more. Those of the lineage on the canvas come first."
            set_rich(QTreeWidgetItem(self), 0, span(text, "muted"), text)
        return near

    def _is_near(self, snapshot: Snapshot) -> bool:
        known, wanted = (
            self.findings.commit if self.findings is not None else 0,
            snapshot.version.commit,
        )
        if wanted <= known:
            return wanted == known
        return ranges.count(snapshot.store, ranges.Range(known + 1, wanted)) <= _QUICK_OPERATIONS

    def _collect(self) -> None:
        if self._job and self._job.finished:
            self._timer.stop()
            with self._session.reporting():
                self.findings = self._job.result()
            self.checked.emit()

    def _add(self, problem: Problem) -> None:
        html = span(problem.message)
        for fix in problem.fixes if self._session.editable else ():
            html += f"<br>{link(f'→ {fix.title}', f'fix:{len(self._fixes)}')}"
            self._fixes.append(fix)
        row = FindingRow(problem)
        set_rich(row, 0, html, problem.message)
        self.addTopLevelItem(row)

    def _pick(self, row: QTreeWidgetItem) -> None:
        if isinstance(row, FindingRow):
            self.picked.emit(row.problem)

    def _offer_fixes(self, position: QPoint) -> None:
        row = self.itemAt(position)
        if isinstance(row, FindingRow) and row.problem.fixes and self._session.editable:
            menu = popup_menu(self)
            for fix in row.problem.fixes:
                menu.addAction(menu_text(fix.title), partial(self.apply, fix))
            menu.popup(self.viewport().mapToGlobal(position))

    def _fix(self, target: str) -> None:
        self.apply(self._fixes[int(target.removeprefix("fix:"))])

    def apply(self, fix: Fix) -> None:
        with self._session.reporting():
            self._session.apply(fix.edit, fix.title)

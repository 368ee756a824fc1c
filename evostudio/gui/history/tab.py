"""The History tab: the log, and comparisons in a curator's words."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from evostudio.gui.compare import CompareView
from evostudio.gui.history.log_view import LogView
from evostudio.gui.session import Session
from evostudio.rdf.terms import Term


class HistoryTab(QTabWidget):
    entity_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName("History")
        self.log, self.comparison = LogView(session), CompareView(session)
        self.addTab(self.log, "Commits")
        self.addTab(self.comparison, "Compare versions")
        self.log.entity_opened.connect(self.entity_opened)
        self.comparison.entity_opened.connect(self.entity_opened)
        self.log.comparison_wanted.connect(self._compare)

    def show_commits(self, entity: Term | None, commit: int | None = None) -> None:
        self.setCurrentWidget(self.log)
        self.log.commits.show_only(entity, commit)
        self.log.commits.list.setFocus()

    def stop(self) -> None:
        self.log.operations.stop()
        self.comparison.stop()

    def _compare(self, old: str, new: str) -> None:
        self.setCurrentWidget(self.comparison)
        self.comparison.compare(old, new)

"""The Ontology tab: its IRI and annotations, counts over time, imports, prefixes and axioms."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from evostudio.gui.ontology.counts import CountsChart
from evostudio.gui.ontology.imports import ImportList
from evostudio.gui.ontology.prefixes import PrefixList
from evostudio.gui.session import Session
from evostudio.gui.widgets import column, holding, label, named


class OntologyTab(QWidget):
    entity_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.counts, self.imports = CountsChart(session), ImportList(session)
        self.prefixes = PrefixList(session)
        self.lists = named(QTabWidget(documentMode=True), "Imports, prefixes and general axioms")
        self.lists.addTab(self.imports, "Imports")
        self.lists.addTab(self.prefixes, "Prefixes")
        right = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        right.addWidget(
            holding(column(label("Counts over time", scale=1), (self.counts, 1), margin=4))
        )
        right.addWidget(self.lists)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(right)
        self.setLayout(column(halves, margin=4))

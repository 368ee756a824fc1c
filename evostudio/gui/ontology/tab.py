"""The Ontology tab: its IRI and annotations, counts over time, imports, prefixes and axioms."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from evostudio.gui.general_axioms import GeneralAxioms
from evostudio.gui.ontology.counts import CountsChart
from evostudio.gui.ontology.header import HeaderPane
from evostudio.gui.ontology.imports import ImportList
from evostudio.gui.ontology.prefixes import PrefixList
from evostudio.gui.session import Session
from evostudio.gui.widgets import column, holding, label, named


class OntologyTab(QWidget):
    entity_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.counts, self.imports = CountsChart(session), ImportList(session)
        self.prefixes, self.axioms = PrefixList(session), GeneralAxioms(session)
        self.header = HeaderPane(session)
        self.lists = named(QTabWidget(documentMode=True), "Parts of the ontology")
        self.lists.addTab(self.header, "IRI and annotations")
        self.lists.addTab(self.imports, "Imports")
        self.lists.addTab(self.prefixes, "Prefixes")
        self.lists.addTab(self.axioms, "General axioms")
        for pane in (self.header, self.axioms):
            pane.list.followed.connect(self._followed)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.lists)
        title = label("Counts over time", scale=1)
        halves.addWidget(holding(column(title, (self.counts, 1), margin=4)))
        halves.setSizes([860, 400])
        self.setLayout(column(halves, margin=4))

    def _followed(self, target: str) -> None:
        if target.startswith("<"):
            self.entity_opened.emit()

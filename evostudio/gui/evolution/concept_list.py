"""The searchable list of concepts beside the canvas."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from PySide6.QtCore import QMargins, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from evostudio.evolution.graph import Evolution
from evostudio.gui import theme
from evostudio.gui.session import Session
from evostudio.gui.widgets import column, label, named, tip
from evostudio.ontology.search import search
from evostudio.rdf.terms import Term, local_name
from evostudio.store import survey
from evostudio.store.anytime import AnyTime
from evostudio.store.naming import fold
from evostudio.time.wording import years

_SHOWN = 100
_PADDING = QMargins(0, 3, 0, 3)
_CONCEPT = Qt.ItemDataRole.UserRole


class ConceptList(QWidget):
    chosen = Signal(list)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._unlisted: list[Term] | None = None
        self.filter = named(QLineEdit(clearButtonEnabled=True), "Find a concept")
        self.filter.setPlaceholderText("Find a concept of any date")
        self.filter.textChanged.connect(self._fill)
        self.filter.returnPressed.connect(self._take_first)
        self.list = named(QTreeWidget(), "Concepts")
        self.list.setColumnCount(2)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.list.itemSelectionChanged.connect(self._selected)
        self.remark = label(muted=True, wrap=True)
        self.setLayout(column(self.filter, (self.list, 1), self.remark, margin=2, spacing=4))

    def concepts(self) -> list[Term]:
        items = map(self.list.topLevelItem, range(self.list.topLevelItemCount()))
        return [item.data(0, _CONCEPT) for item in items if item]

    def refresh(self) -> None:
        self._unlisted = None
        self._fill()

    def _fill(self) -> None:
        view, text = self._session.view, self.filter.text().strip()
        found = (
            self._matching(text) if text else list(islice(survey.evolving(view.snapshot), _SHOWN))
        )
        view.labels.load(found)
        evolution, scrolled = Evolution(view.snapshot), self.list.verticalScrollBar().value()
        cells = {each: (view.labels(each), years(evolution.lifespan(each))) for each in found}
        alike = Counter(cells.values())
        with QSignalBlocker(self.list):
            self.list.clear()
            for concept, (name, lived) in cells.items():
                suffix = f" ({local_name(concept)})" * (alike[name, lived] > 1)
                item = QTreeWidgetItem(self.list, [name + suffix, lived])
                item.setData(0, _CONCEPT, concept)
                item.setToolTip(0, tip(f"{item.text(0)}\n{concept[1:-1]}"))
                item.setForeground(1, QColor(theme.colours().muted))
                item.setSizeHint(0, self.fontMetrics().size(0, "x").grownBy(_PADDING))
        if not text:
            self.list.doItemsLayout()
            self.list.verticalScrollBar().setValue(scrolled)
        nothing = "Nothing has that name." if text else "No evolution yet. Search for any entity."
        more = "There are more: type to find one." * (len(found) == _SHOWN)
        self.remark.setText(more if found else nothing)
        self.remark.setVisible(bool(self.remark.text()))

    def _matching(self, text: str) -> list[Term]:
        view = self._session.view
        if self._unlisted is None:
            self._unlisted = list(survey.evolving(view.snapshot, unlisted=True))
        hits = search(AnyTime(view.snapshot), view.labels.elsewhere or view.labels, text, _SHOWN)
        bare = [concept for concept in self._unlisted if fold(text) in fold(local_name(concept))]
        return list(dict.fromkeys([hit.entity for hit in hits] + bare))[:_SHOWN]

    def _take_first(self) -> None:
        if first := self.list.topLevelItem(0):
            self.list.setCurrentItem(first)

    def _selected(self) -> None:
        if found := [item.data(0, _CONCEPT) for item in self.list.selectedItems()]:
            self.chosen.emit(found)

"""The form that splits an entity, with a choice of successor for each of its statements."""

from __future__ import annotations

from contextlib import suppress

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from evostudio.errors import InputError
from evostudio.gui.evolution.handovers import spelled
from evostudio.gui.refactoring.base import RefactoringForm
from evostudio.gui.session import Session
from evostudio.gui.widgets import named, tip
from evostudio.rdf.terms import Term, Triple, is_blank
from evostudio.refactoring.plan import Refactoring
from evostudio.refactoring.splitting import Shares, named_parts, split, to_share
from evostudio.store.anytime import AnyTime
from evostudio.time.element import Element

_SHOWN = 150
_ALL, _NOBODY = "all of them", "nobody"


class ShareTable(QTreeWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName("Statements and children to share out")
        self.setHeaderLabels(["Statement or child", "Goes to"])
        self.setRootIsDecorated(False)
        self.setMinimumHeight(130)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, 170)
        self.boxes: dict[Triple, QComboBox] = {}
        self._names: list[str] = []

    def offer(self, heads: list[Triple]) -> None:
        picked = {head: box.currentIndex() for head, box in self.boxes.items()}
        self.boxes = {}
        self.clear()
        for head in heads[:_SHOWN]:
            self._add(head, picked.get(head, 0))
        if rest := len(heads[_SHOWN:]):
            QTreeWidgetItem(self, [f"and {rest:,} more", _ALL])

    def name_parts(self, names: list[str]) -> None:
        self._names = names
        for box in self.boxes.values():
            self._fill(box, box.currentIndex())

    def shares(self, parts: list[Term]) -> Shares:
        choices = [parts, [], *([part] for part in parts)]
        return {head: choices[box.currentIndex()] for head, box in self.boxes.items()}

    def _add(self, head: Triple, choice: int) -> None:
        view = self._session.view
        text = spelled(AnyTime(view.snapshot), view.labels, head)
        text = text.replace(head[0], "General axiom", 1) if is_blank(head[0]) else text
        box = self.boxes[head] = named(QComboBox(), f"Successor for {text}")
        self._fill(box, choice)
        box.activated.connect(self.changed)
        item = QTreeWidgetItem(self, [text])
        item.setToolTip(0, tip(text))
        self.setItemWidget(item, 1, box)

    def _fill(self, box: QComboBox, choice: int) -> None:
        box.clear()
        box.addItems([_ALL, _NOBODY, *self._names])
        box.setCurrentIndex(choice if choice < box.count() else 0)


class SplitForm(RefactoringForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Split {}", "Split")
        hint = "Labels or IRIs of the new entities, with ; between them"
        self.parts = self.field("&Into", QLineEdit(placeholderText=hint))
        self.table = ShareTable(session)
        self._listed: Element | None = None
        self.add(self.table, 1)
        self.parts.textChanged.connect(self._named)
        self.table.changed.connect(self.changed)
        self.finish()
        self.resize(720, 680)
        with suppress(InputError):  # The preview says what is wrong.
            self._list(self.scope.region())

    def refactoring(self, region: Element) -> Refactoring:
        source = self.selected()
        self._list(region)
        parts = named_parts(self.session.view.snapshot, source, self._names())
        shares = self.table.shares(list(parts))
        return lambda snapshot: split(snapshot, source, parts, shares, region)

    def _list(self, region: Element) -> None:
        if region != self._listed:
            self._listed = region
            self.table.offer(list(to_share(self.session.view.snapshot, self.selected(), region)))

    def _names(self) -> list[str]:
        return [name.strip() for name in self.parts.text().split(";") if name.strip()]

    def _named(self) -> None:
        self.table.name_parts(self._names())
        self.changed()

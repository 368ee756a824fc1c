"""A line in which an entity is named, with suggestions as you type."""

from __future__ import annotations

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QLineEdit

from evostudio.evolution.graph import Evolution
from evostudio.gui import theme
from evostudio.gui.session import Session
from evostudio.gui.widgets import completer, tip
from evostudio.ontology.search import Hit, resolve, search
from evostudio.rdf.terms import Term
from evostudio.store.anytime import AnyTime
from evostudio.store.indexing import Tree
from evostudio.store.outline import outline_of
from evostudio.store.snapshot import Snapshot
from evostudio.time.wording import years

ENTITY = Qt.ItemDataRole.UserRole
_SHOWN = 20


class NameEdit(QLineEdit):
    """Takes a label, a prefixed name or an IRI. Entities of the `preferred` tree come first."""

    chosen = Signal(str)

    def __init__(
        self,
        session: Session,
        preferred: Tree | None = None,
        vocabulary: bool = True,
        any_date: bool = False,
    ) -> None:
        super().__init__(placeholderText="Type a label, a prefixed name or an <IRI>")
        self._session, self.preferred, self._vocabulary = session, preferred, vocabulary
        self._any_date = any_date
        self._picked: tuple[str, Term] = ("", "")
        self.suggestions = QStandardItemModel(self)
        self._completer, self.popup = completer(self, self.suggestions, 12, self._activated)
        self.textEdited.connect(self.suggest)

    def entity(self) -> Term:
        if self._picked[1] and self._picked[0] == self.text():
            return self._picked[1]
        return resolve(self._session.view.snapshot, self.text(), deleted=not self._vocabulary)

    def set_entity(self, entity: Term) -> None:
        self._picked = (self._session.view.labels(entity), entity)
        self.setText(self._picked[0])

    def suggest(self) -> None:
        view, text = self._session.view, self.text()
        snapshot = AnyTime(view.snapshot) if self._any_date else view.snapshot
        hits = search(snapshot, view.labels, text, _SHOWN, self._vocabulary)
        items = [self._item(snapshot, hit) for hit in hits]
        if text.strip() and not hits:
            anytime = AnyTime(view.snapshot)
            hits = search(anytime, view.labels.elsewhere or view.labels, text, _SHOWN)
            items = [self._item(anytime, hit, "at other dates") for hit in hits]
        self.suggestions.clear()
        for _, item in sorted(items, key=lambda pair: not pair[0]):
            self.suggestions.appendRow(item)
        if not items:
            self.nothing_found()
            return
        self.show_popup()
        # Something that is spelled out must not be replaced by a mere near miss.
        if ":" not in text:
            self.popup.setCurrentIndex(self._completer.completionModel().index(0, 0))

    def nothing_found(self) -> None:
        self.popup.hide()

    def show_popup(self) -> None:
        self._completer.complete()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        confirming = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)
        if control and event.key() == Qt.Key.Key_Space:
            self.suggest()
        elif self.popup.isVisible() and (confirming or event.key() == Qt.Key.Key_Escape):
            event.ignore()  # The completer takes it.
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab takes the marked suggestion on its way out."""
        if next and self.popup.isVisible():
            self._activated(self.popup.currentIndex())
        self.popup.hide()
        return super().focusNextPrevChild(next)

    def _activated(self, index: QModelIndex) -> None:
        if entity := index.data(ENTITY):
            self.set_entity(entity)
            self.chosen.emit(entity)

    def _item(self, snapshot: Snapshot, hit: Hit, remark: str = "") -> tuple[bool, QStandardItem]:
        labels, short = self._session.view.labels, snapshot.prefixes.shorten(hit.entity)
        name = labels(hit.entity)
        also = f"“{hit.name}”" if hit.name != name and hit.name not in short else ""
        if lifespan := Evolution(snapshot).declared(hit.entity):
            remark = years(lifespan)
        item = QStandardItem("   ·   ".join(filter(None, (name, also, short, remark))))
        item.setData(hit.entity, ENTITY)
        item.setToolTip(tip(hit.entity[1:-1]))
        trees = [tree for tree, _ in outline_of(snapshot).places(hit.entity)]
        item.setIcon(theme.kind_icon(trees[0]) if trees else theme.icon("circle-small"))
        if labels.is_deprecated(hit.entity):
            font = self.font()
            font.setStrikeOut(True)
            item.setFont(font)
        return self.preferred is None or self.preferred in trees or not trees, item


class SearchBox(NameEdit):
    def __init__(self, session: Session) -> None:
        super().__init__(session, vocabulary=False)
        self.setPlaceholderText("Search (Ctrl+F)")
        self.setAccessibleName("Search")
        self.addAction(theme.icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)
        self.returnPressed.connect(self.suggest)
        self.chosen.connect(self.clear)
        self.chosen.connect(session.select)

    def nothing_found(self) -> None:
        if not self.text().strip():
            self.popup.hide()
            return
        item = QStandardItem("Nothing has that name")
        item.setEnabled(False)
        self.suggestions.appendRow(item)
        self.show_popup()

    def show_popup(self) -> None:
        super().show_popup()
        self.popup.setCurrentIndex(self._completer.completionModel().index(0, 0))

"""A page of operations, spelled with labels."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidgetItem

from evostudio.changes.evolution import LIFESPAN
from evostudio.changes.operations import Operation
from evostudio.gui.rich import RichList, link, markup, set_rich, span
from evostudio.gui.session import Session
from evostudio.gui.widgets import tip
from evostudio.ontology.description import AXIOM_TITLES
from evostudio.ontology.labels import Labels
from evostudio.ontology.rendering import Piece, Pieces, plain
from evostudio.rdf.terms import Term, is_blank, is_iri, split_literal
from evostudio.time.wording import in_words

PAGE = 40
MORE = "more:"
_LONGEST = 160


def sign(adds: bool) -> str:
    return span("+" if adds else "−", "good" if adds else "bad", "font-weight: bold")


class OperationRow(QTreeWidgetItem):
    def __init__(self, operation: Operation) -> None:
        super().__init__()
        self.operation = operation


class OperationList(RichList):
    def __init__(self, session: Session, name: str) -> None:
        super().__init__(["", "Triple", "Valid"])
        self._session = session
        self._read: Callable[[int], list[Operation]] = lambda _: []
        self._limit = PAGE
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(20)
        self.header().resizeSection(0, 22)
        self.header().resizeSection(2, 125)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.followed.connect(self._more, Qt.ConnectionType.QueuedConnection)
        self.itemActivated.connect(self._activated)

    def rows(self) -> list[OperationRow]:
        items = map(self.topLevelItem, range(self.topLevelItemCount()))
        return [item for item in items if isinstance(item, OperationRow)]

    def show_operations(self, read: Callable[[int], list[Operation]]) -> None:
        """`read` gives the first so many."""
        self._read, self._limit = read, PAGE
        self.clear()
        self._fill()

    def _activated(self, row: QTreeWidgetItem) -> None:
        if not isinstance(row, OperationRow):
            self.followed.emit(MORE)

    def _more(self, target: str) -> None:
        if target == MORE:
            self.takeTopLevelItem(self.topLevelItemCount() - 1)
            self._limit *= 3
            self._fill()

    def _fill(self) -> None:
        found, labels = self._read(self._limit + 1), self._session.view.labels
        fresh = found[self.topLevelItemCount() : self._limit]
        labels.load(term for operation in fresh for term in operation.triple if is_iri(term))
        self.addTopLevelItems([self._row(operation, labels) for operation in fresh])
        if len(found) > self._limit:
            set_rich(QTreeWidgetItem(self), 1, link("Show more…", MORE), "Show more…")

    def _row(self, operation: Operation, labels: Labels) -> OperationRow:
        row, (subject, predicate, value) = OperationRow(operation), operation.triple
        verb = Piece(f" {AXIOM_TITLES.get(predicate) or labels(predicate)} ", keyword=True)
        pieces: Pieces = [_piece(subject, labels), verb, _piece(value, labels)]
        pieces = pieces[:2] if predicate == LIFESPAN else pieces
        valid = "; ".join(in_words(operation.region, self._session.dimensions))
        set_rich(row, 0, sign(operation.adds), "added" if operation.adds else "deleted")
        set_rich(row, 1, markup(pieces), plain(pieces))
        set_rich(row, 2, f"<small>{span(valid, 'muted')}</small>", valid)
        row.setToolTip(1, tip("\n".join(operation.triple)))
        return row


def _piece(term: Term, labels: Labels) -> Piece:
    if is_iri(term):
        return Piece(labels(term), term)
    if is_blank(term):
        return Piece(f"[{term[3:7]}…{term[-2:]}]" if len(term) > 12 else f"[{term[2:]}]")
    text = " ".join(split_literal(term).text.split())
    return Piece(f"“{text[:_LONGEST]}{'…' * (len(text) > _LONGEST)}”")

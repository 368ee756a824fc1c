"""The fields that name one side of an event: existing concepts, or new ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from evostudio.errors import InputError
from evostudio.evolution.succession import unused_address
from evostudio.gui.completion import NameEdit
from evostudio.gui.session import Session
from evostudio.gui.widgets import column, named, row, tip, tool
from evostudio.ontology.draft import any_time
from evostudio.ontology.minting import Manner
from evostudio.rdf.terms import Term, literal
from evostudio.store.indexing import Tree
from evostudio.time.days import Day


@dataclass(frozen=True)
class NewConcept:
    name: str


class ConceptEdit(NameEdit):
    """Concepts of every date are offered, and none while a new one is being named."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, vocabulary=False, any_date=True)
        self.new = QCheckBox("new")
        self.new.setToolTip(tip("Create a concept of this name, even if another has it"))
        self.new.toggled.connect(self._hint)
        self._hint()

    def suggest(self) -> None:
        if not self.new.isChecked():
            super().suggest()

    def value(self) -> Term | NewConcept:
        if self.new.isChecked():
            return NewConcept(self.text().strip())
        try:
            return self.entity()
        except InputError as error:
            raise InputError(f"{error.cause} (to create it, tick “new”)") from error

    def _hint(self) -> None:
        self.setPlaceholderText("Name of the new concept" if self.new.isChecked() else "Search")


class ConceptFields(QWidget):
    changed = Signal()

    def __init__(self, session: Session, title: str) -> None:
        super().__init__()
        self._session, self._title = session, title
        self.edits: list[ConceptEdit] = []
        self._rows: list[QWidget] = []
        self._new = False
        self._column = column(spacing=3)
        self.more = tool("plus", f"Another {title.lower()} concept", self._extend)
        self.setLayout(row((self._column, 1), column(None, self.more), spacing=2))

    def arrange(self, concepts: Sequence[Term], several: bool, new: bool) -> None:
        """Show these concepts, and empty fields up to the least number that the term takes."""
        for each in self._rows:
            each.hide()
            each.deleteLater()
        self.edits, self._rows = [], []
        self._new = new
        for concept in concepts if several else concepts[:1]:
            self._append(False).set_entity(concept)
        while len(self.edits) < 1 + several:
            self._append(new)
        self.more.setVisible(several)
        self.setFocusProxy(self.edits[0])

    def values(self) -> list[Term | NewConcept]:
        """An empty field counts for nothing."""
        return [edit.value() for edit in self.edits if edit.text().strip()]

    def _extend(self) -> None:
        previous = self.edits[-1]
        self.setTabOrder(previous, self._append(self._new))
        self.edits[-1].setFocus()

    def _append(self, new: bool) -> ConceptEdit:
        edit = named(ConceptEdit(self._session), f"{self._title} concept {len(self.edits) + 1}")
        edit.new.setChecked(new)
        for signal in (edit.textChanged, edit.new.toggled, edit.chosen):
            signal.connect(self.changed)
        holder = QWidget()
        holder.setLayout(row((edit, 1), edit.new))
        self._column.addWidget(holder)
        self.edits.append(edit)
        self._rows.append(holder)
        return edit


def read_concepts(
    session: Session, fields: Sequence[ConceptFields], day: Day | None = None
) -> tuple[list[tuple[Term, ...]], dict[Term, Term]]:
    """The concepts of each of the fields, and the label of each new one."""
    snapshot, labels = session.view.snapshot, session.view.labels
    sides = [each.values() for each in fields]
    model = next((each for side in sides for each in side if isinstance(each, str)), None)
    manner = Manner(any_time(snapshot), labels.elsewhere or labels, Tree.INDIVIDUALS, model)
    new: dict[Term, Term] = {}

    def concept(value: Term | NewConcept) -> Term:
        if isinstance(value, str):
            return value
        made = unused_address(snapshot, manner.address(value.name), day, set(new))
        new[made] = literal(value.name, manner.language)
        return made

    return [tuple(map(concept, side)) for side in sides], new

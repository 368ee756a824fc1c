"""The form that shows a statement's timestamp, and changes when the statement is valid."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QWidget

from evostudio.gui.fields import TimeField
from evostudio.gui.forms import Buttons, Form
from evostudio.gui.session import Session
from evostudio.gui.timestamp import TimestampDrawing
from evostudio.gui.widgets import Notice, button, label, named, row
from evostudio.ontology.description import AXIOM_TITLES, Statement
from evostudio.ontology.rendering import plain
from evostudio.ontology.validity import set_validity

_HELP = "It holds in the shaded part. The dot is the window’s view: click, or use the arrow keys."


class ValidityForm(Form):
    def __init__(self, parent: QWidget, session: Session, statement: Statement) -> None:
        super().__init__(parent, "Validity and timestamp", "Save", 720)
        self._session, self._triple = session, statement.triple
        self._name = _name(session, statement)
        self.fields.addRow("Statement", label(self._name, wrap=True))
        self.time = self.field("&Valid", TimeField(session.dimensions, statement.valid))
        self._latest = button("Go to the latest", lambda: session.go_to(session.point, None))
        self.read_only = Notice(self._latest, tone="warning")
        self.drawing = TimestampDrawing(session, statement.triple)
        self.across, self.up = self._axis_box(0, "Across"), self._axis_box(1, "Up")
        self.where = label(wrap=True)
        self.add(row(label("Draw"), self.across, label("against"), self.up, None))
        self.add(self.drawing, 1)
        self.add(self.where)
        self.add(label(_HELP, muted=True, wrap=True))
        self.add(self.read_only)
        # These keep their room, or the drawing would move under the pointer at a click.
        self.time.meaning.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.time.meaning.setAlignment(Qt.AlignmentFlag.AlignTop)
        policy = self.read_only.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.read_only.setSizePolicy(policy)
        session.moved.connect(self._follow)
        self._follow()
        self.time.edit.selectAll()
        self.first = self.time if session.editable else self.drawing
        self.resize(760, 600)

    def submit(self) -> None:
        edit = partial(set_validity, triple=self._triple, valid=self.time.element())
        self._session.apply(edit, f"Change the validity of {self._name}")

    def _axis_box(self, side: int, name: str) -> QComboBox:
        box = named(QComboBox(), name)
        box.addItems([scale.title for scale in self.drawing.scales])
        box.setCurrentIndex(self.drawing.axes[side])
        box.activated.connect(self._choose_axes)
        return box

    def _choose_axes(self) -> None:
        across, up = self.across.currentIndex(), self.up.currentIndex()
        if across == up:
            up, across = self.drawing.axes
        self.drawing.axes = across, up
        self.across.setCurrentIndex(across)
        self.up.setCurrentIndex(up)
        self.drawing.update()

    def _follow(self) -> None:
        editable, edit = self._session.editable, self.time.edit
        if not edit.isModified():
            valid = self._session.view.snapshot.validity(self._triple)
            self.time.show_element(valid)
            if not valid:
                self.time.meaning.setText("Not valid at any time, as of this commit")
        edit.setReadOnly(not editable)
        self.ok.setEnabled(editable)
        self.buttons.button(Buttons.Cancel).setText("Cancel" if editable else "Close")
        self.read_only.say("" if editable else "A past commit is read-only.")
        self.where.setText(self.drawing.describe(self.drawing.here))
        self.drawing.setAccessibleDescription(self.where.text())


def _name(session: Session, statement: Statement) -> str:
    subject, value = statement.triple[0], " ".join(plain(statement.value).split())
    value = value if len(value) <= 120 else f"{value[:119]}…"
    labels, (_, predicate, target) = session.view.labels, statement.triple
    if subject == session.entity:
        return f"{labels(subject)}: {statement.title} “{value}”"
    # A row under Usage starts with its own subject, and is whole unless it ends at the entity.
    ending = f": {AXIOM_TITLES.get(predicate) or labels(predicate)} “{labels(target)}”"
    return value + ending if target == session.entity else value

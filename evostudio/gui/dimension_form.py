"""The form that adds a valid-time dimension to a project."""

from __future__ import annotations

from PySide6.QtWidgets import QLineEdit, QWidget

from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import label

_EFFECT = (
    "The dimension gets its own slider. Every statement so far holds at all of its dates. "
    "A dimension cannot be renamed or removed, and Undo does not take it back."
)


class AddDimensionForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Add a time dimension", "Add", 480)
        self._session = session
        self.fields.addRow("So far", label(", ".join(session.dimensions), wrap=True))
        self.name = self.field("&Name", QLineEdit(placeholderText="One word, such as efficacy"))
        self.add(label(_EFFECT, muted=True, wrap=True))

    def submit(self) -> None:
        name = self.name.text().strip()
        self._session.require_latest()
        self._session.store.catalog.add_dimension(name)
        self._session.reload()
        self._session.told.emit(f"Added the dimension {name}")

"""Dialogs that stay open, and say why, when what was typed cannot be used."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLayout,
    QPlainTextEdit,
    QWidget,
)

from evostudio.errors import EvoStudioError
from evostudio.gui.widgets import Notice, W, button, column, label, named

Buttons = QDialogButtonBox.StandardButton


class Form(QDialog):
    """Subclasses add fields, and do the work in `submit`."""

    def __init__(self, parent: QWidget, title: str, verb: str, width: int = 560) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setMinimumWidth(width)
        self.owner = parent
        self.first: QWidget | None = None
        """Where the focus starts: the first field, unless a subclass says otherwise."""
        self.fields = QFormLayout(verticalSpacing=8, horizontalSpacing=12)
        self.problem = Notice()
        self.buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel)
        self.ok = self.buttons.button(Buttons.Ok)
        self.ok.setText(verb)
        for each in self.buttons.buttons():
            each.setIcon(QIcon())
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.body = column(self.fields, self.problem, margin=14, spacing=10)
        self.setLayout(self.body)

    def field(self, title: str, widget: W) -> W:
        self.fields.addRow(title, named(widget, title.replace("&", "")))
        self.first = self.first or widget
        return widget

    def open(self) -> None:
        self.body.addWidget(self.buttons)  # Added last, so that Tab reaches them last.
        self.ok.setDefault(True)
        (self.first or self.ok).setFocus()
        super().open()

    def add(self, part: QWidget | QLayout, stretch: int = 0) -> None:
        """Put something as wide as the form below the fields."""
        position = self.body.indexOf(self.problem)
        if isinstance(part, QLayout):
            self.body.insertLayout(position, part, stretch)
        else:
            self.body.insertWidget(position, part, stretch)

    def submit(self) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.submit()
        except EvoStudioError as error:
            self.problem.say(str(error))
        else:
            super().accept()


class Report(Form):
    """Something to read and close."""

    def __init__(self, parent: QWidget, title: str, content: QWidget, width: int = 560) -> None:
        super().__init__(parent, title, "Close", width)
        self.buttons.button(Buttons.Cancel).hide()
        self.add(content, 1)

    def submit(self) -> None:
        """There is nothing to do."""


class Question(Form):
    """A decision about a list of things. The first answer is the default."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        text: str,
        details: list[str],
        answers: Mapping[str, Callable[[], object]],
    ) -> None:
        (verb, self._answer), *others = answers.items()
        super().__init__(parent, title, verb, 640 if details else 420)
        self.add(label(text, wrap=True))
        if details:
            shown = details[:2000] + [f"and {len(details) - 2000:,} more"] * (len(details) > 2000)
            self.details = named(QPlainTextEdit("\n".join(shown), readOnly=True), "Details")
            self.details.setTabChangesFocus(True)
            self.add(self.details, 1)
        for name, answer in others:
            other = button(name, partial(self._choose, answer))
            self.buttons.addButton(other, QDialogButtonBox.ButtonRole.ActionRole)

    def submit(self) -> None:
        self._answer()

    def _choose(self, answer: Callable[[], object]) -> None:
        self._answer = answer
        self.accept()


def choose_files(parent: QWidget, title: str, filters: str = "") -> list[Path]:
    return [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, "", filters)[0]]


def choose_file(parent: QWidget, title: str, filters: str = "") -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, "", filters)
    return Path(name) if name else None


def choose_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title)
    return Path(name) if name else None


def choose_target(parent: QWidget, title: str, start: Path, filters: str = "") -> Path | None:
    name, _ = QFileDialog.getSaveFileName(parent, title, str(start), filters)
    return Path(name) if name else None

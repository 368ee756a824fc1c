"""Form fields for files, and for the valid time of an edit."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evostudio.errors import InputError
from evostudio.gui import forms
from evostudio.gui.session import Session
from evostudio.gui.widgets import button, column, label, named, row
from evostudio.ontology.scope import Scope, region_of
from evostudio.time.element import Element
from evostudio.time.parsing import parse_element
from evostudio.time.spelling import format_element
from evostudio.time.wording import in_words

TIME_HINT = "Such as FROM 1990, UNTIL 2005-06 or [1949, 1990]"
INTERVAL = "over an interval…"


def unused(path: Path) -> Path:
    """`path`, or a numbered name beside it if that is taken."""
    found, number = path, 1
    while found.exists():
        number += 1
        found = path.with_stem(f"{path.stem}-{number}")
    return found


class TargetField(QWidget):
    def __init__(self, start: Path, filters: str = "") -> None:
        super().__init__()
        self.edit, self._filters = named(QLineEdit(str(start)), "File"), filters
        self.setLayout(row((self.edit, 1), button("Browse…", self._browse)))
        self.setFocusProxy(self.edit)

    def path(self, suffix: str = "") -> Path:
        path = Path(self.edit.text().strip()).expanduser()
        if not path.name:
            raise InputError("choose a file")
        return path if path.name.endswith(suffix) else path.with_name(path.name + suffix)

    def _browse(self) -> None:
        if path := forms.choose_target(
            self, "Choose a file", Path(self.edit.text()), self._filters
        ):
            self.edit.setText(str(path))


class TimeField(QWidget):
    """A typed time, read back in words as it is typed."""

    def __init__(self, dimensions: list[str], start: Element) -> None:
        super().__init__()
        self._dimensions = dimensions
        self.edit = named(QLineEdit(placeholderText=TIME_HINT), "Valid time")
        self.meaning = label(muted=True, wrap=True)
        self.setLayout(column(self.edit, self.meaning, spacing=3))
        self.setFocusProxy(self.edit)
        self.edit.textChanged.connect(self._explain)
        self.show_element(start)

    def show_element(self, element: Element) -> None:
        self.edit.setText(format_element(element) if element else "")

    def element(self) -> Element:
        return parse_element(self.edit.text(), len(self._dimensions))

    def _explain(self) -> None:
        try:
            words = in_words(self.element(), self._dimensions)
            self.meaning.setText(f"Valid {'; and '.join(words)}")
        except InputError:
            more = f", then x and the {self._dimensions[1]}" if self._dimensions[1:] else ""
            self.meaning.setText(TIME_HINT + more)


class ScopeField(QWidget):
    """When one edit applies. It starts as the time bar has it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._snapshot = session.view.snapshot
        self.choice = named(QComboBox(), "Applies")
        self.choice.addItems([*(scope.value for scope in Scope), INTERVAL])
        self.choice.setCurrentText(
            session.scope.value if isinstance(session.scope, Scope) else INTERVAL
        )
        self.time = TimeField(session.dimensions, session.region)
        self.setLayout(column(self.choice, self.time))
        self.setFocusProxy(self.choice)
        self.choice.textActivated.connect(self._chosen)
        self.time.edit.textEdited.connect(lambda: self.choice.setCurrentText(INTERVAL))

    def region(self) -> Element:
        return self.time.element()

    def _chosen(self, text: str) -> None:
        if text == INTERVAL:
            self.time.edit.setFocus()
            self.time.edit.selectAll()
        else:
            self.time.show_element(region_of(Scope(text), self._snapshot))


class SourceField(QWidget):
    """A file to read."""

    def __init__(self, what: str, filters: str = "", hint: str = "") -> None:
        super().__init__()
        self._what, self._filters = what, filters
        self.edit = named(QLineEdit(placeholderText=hint), what.capitalize())
        browse = named(button("Browse…", self._browse), f"Browse for {what}")
        self.setLayout(row((self.edit, 1), browse))
        self.setFocusProxy(self.edit)

    def optional(self) -> Path | None:
        text = self.edit.text().strip()
        return Path(text).expanduser() if text else None

    def path(self) -> Path:
        if (path := self.optional()) is None:
            raise InputError(f"choose {self._what}")
        return path

    def _browse(self) -> None:
        if path := forms.choose_file(self, f"Choose {self._what}", self._filters):
            self.edit.setText(str(path))

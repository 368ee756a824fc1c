"""The Help menu."""

from __future__ import annotations

from collections.abc import Iterable
from importlib.metadata import version

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from evostudio.gui.forms import Report
from evostudio.gui.widgets import fill, label, table

_OTHER_KEYS = {
    "Complete a name": "Ctrl+Space",
    "Edit, or remove, the selected statement": "Enter, Del",
    "Confirm a form from a text box": "Ctrl+Enter",
    "On the slider: next change, next day": "Right, Shift+Right",
    "Add a parent, keeping the old one": "Ctrl+drag",
}


def show_keys(parent: QWidget, actions: Iterable[QAction]) -> None:
    listed = table("Shortcuts", ["Command", "Keys"])
    keys = {a.iconText(): a.shortcut().toString() for a in actions if not a.shortcut().isEmpty()}
    fill(listed, [list(pair) for pair in (keys | _OTHER_KEYS).items()])
    listed.setMinimumHeight(480)
    Report(parent, "Keyboard shortcuts", listed).open()


def show_about(parent: QWidget) -> None:
    text = (
        f"EvoStudio {version('evostudio')}\n\nAn editor for ontologies that change over time. "
        "Every edit is saved at once, and nothing uses the network unless you ask."
    )
    Report(parent, "About EvoStudio", label(text, wrap=True), 420).open()

"""The page that shows while no project is open."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QLabel, QListWidget, QListWidgetItem, QPushButton, QWidget

from evostudio.examples import EXAMPLES, RESOURCES
from evostudio.gui import preferences, theme
from evostudio.gui.widgets import Notice, column, holding, label, named, row, tip

_KEY = Qt.ItemDataRole.UserRole


class Welcome(QWidget):
    example_chosen = Signal(str)
    file_chosen = Signal(Path)

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(64, 64))
        subtitle = label("Browse, edit and query ontologies that change over time", muted=True)
        head = row(
            logo, column(label("EvoStudio", scale=2.2), subtitle, spacing=0), None, spacing=16
        )
        self.buttons = {
            name: _big(actions[name]) for name in ("import", "folder", "tables", "open", "new")
        }
        self.recent = _Choices("Recent projects", lambda key: self.file_chosen.emit(Path(key)))
        self.examples = _Choices("Examples", self.example_chosen.emit)
        for name, example in EXAMPLES.items():
            self.examples.add(name, example.title, example.summary, "book-open-outline")
        self.problem = Notice()
        drop = label(
            "Or drop a project, an ontology file or a folder of releases here.", muted=True
        )
        drop.setAlignment(Qt.AlignmentFlag.AlignCenter)
        lists = [
            column(label(c.accessibleName(), scale=1.1), c) for c in (self.recent, self.examples)
        ]
        choices = row(*self.buttons.values(), spacing=10)
        parts = head, self.problem, choices, drop, row(*lists, spacing=16)
        middle = holding(column(*parts, spacing=18))
        middle.setMaximumSize(1020, 600)
        self.setLayout(column(None, (row(None, (middle, 20), None), 20), None, margin=20))

    def list_recent(self) -> None:
        self.recent.clear()
        for path in preferences.recent():
            self.recent.add(str(path), path.stem, str(path.parent), "database-outline")
        if not self.recent.count():
            self.recent.addItem("Projects that you open are listed here.")
            self.recent.item(0).setFlags(Qt.ItemFlag.NoItemFlags)


class _Choices(QListWidget):
    def __init__(self, title: str, choose: Callable[[str], object]) -> None:
        super().__init__()
        named(self, title)
        self.setSpacing(4)
        self.setIconSize(QSize(26, 26))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(
                lambda item: item.data(_KEY) and self.isVisible() and choose(item.data(_KEY))
            )

    def add(self, key: str, title: str, detail: str, icon: str) -> None:
        item = QListWidgetItem(theme.icon(icon), f"{title}\n{detail}", self)
        item.setData(_KEY, key)
        item.setToolTip(tip(detail))


def _big(action: QAction) -> QPushButton:
    made = QPushButton(action.icon(), f" {action.iconText()}")
    made.setIconSize(QSize(24, 24))
    made.setMinimumHeight(52)
    made.clicked.connect(action.trigger)
    return made

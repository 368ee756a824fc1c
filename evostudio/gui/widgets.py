"""Small widgets and layout helpers. Labels made here never read their text as markup."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import TypeVar

from PySide6.QtCore import QAbstractItemModel, QEvent, QModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QCheckBox,
    QCompleter,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from evostudio.gui import theme

W = TypeVar("W", bound=QWidget)
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A widget or layout, maybe with its stretch. `None` is empty space."""


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def named(widget: W, name: str) -> W:
    """The widget, with a name for screen readers."""
    widget.setAccessibleName(name)
    return widget


def label(text: str = "", *, muted: bool = False, scale: float = 0, wrap: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if muted:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if scale:
        font = made.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(True)
        made.setFont(font)
    return made


def button(text: str, run: Callable[[], object], icon: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    if icon:
        made.setIcon(theme.icon(icon))
    made.clicked.connect(lambda: run())
    return made


def check_box(text: str, checked: bool) -> QCheckBox:
    made = QCheckBox(text)
    made.setChecked(checked)
    return made


def tool(icon: str, name: str, run: Callable[[], object]) -> QToolButton:
    made = named(QToolButton(autoRaise=True), name)
    made.setIcon(theme.icon(icon))
    made.setToolTip(tip(name))
    made.clicked.connect(lambda: run())
    return made


def table(name: str, headers: list[str]) -> QTreeWidget:
    """A plain list with columns, for `fill`."""
    made = named(QTreeWidget(), name)
    made.setHeaderLabels(headers)
    made.setRootIsDecorated(False)
    made.setAlternatingRowColors(True)
    made.setAllColumnsShowFocus(True)
    return made


def fill(view: QTreeWidget, rows: list[list[str]]) -> list[QTreeWidgetItem]:
    view.clear()
    items = [QTreeWidgetItem(view, cells) for cells in rows]
    for item, cells in zip(items, rows, strict=True):
        item.setSizeHint(0, QSize(view.fontMetrics().horizontalAdvance(cells[0]) + 20, 22))
        for index, cell in enumerate(cells):
            item.setToolTip(index, tip(cell))
    view.setColumnWidth(0, min(max(view.sizeHintForColumn(0), 90), 320))
    return items


def completer(
    field: QWidget, model: QAbstractItemModel, shown: int, take: Callable[[QModelIndex], object]
) -> tuple[QCompleter, QAbstractItemView]:
    """A completer that offers every row of `model`, and the list in which it shows them."""
    made = QCompleter(model, field, maxVisibleItems=shown)
    made.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
    made.setWidget(field)
    made.activated[QModelIndex].connect(take)  # type: ignore[index]
    popup = made.popup()
    assert popup is not None
    return made, named(popup, "Suggestions")


def progress_bar() -> QProgressBar:
    made = named(QProgressBar(maximum=0, textVisible=False), "Progress")
    palette = made.palette()
    palette.setColor(QPalette.ColorRole.Highlight, QColor(theme.colours().accent))
    made.setPalette(palette)
    return made


def tip(text: str) -> str:
    """A tooltip. Qt guesses whether these are HTML, so they are made so and escaped."""
    return f'<span style="white-space: pre-wrap">{escape(text[:1500])}</span>'


def popup_menu(parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu


def menu_text(text: str, limit: int = 60) -> str:
    """A user's text in a menu or on a button, where `&` would mark a key."""
    line = " ".join(text.split())
    return (line if len(line) <= limit else f"{line[: limit - 1]}…").replace("&", "&&")


class Notice(QWidget):
    """A tinted line of text, hidden while it has nothing to say."""

    def __init__(self, *extras: QWidget, tone: str = "bad") -> None:
        super().__init__()
        self._label, self._tone = label(wrap=True), tone
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(row((self._label, 1), *extras, margin=6))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()

    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, tone: str = "") -> None:
        self._tone = tone or self._tone
        # Errors start in lower case, since the command line puts its name before them.
        plain_word = text.partition(" ")[0].isalpha()
        self._label.setText(text[:1].upper() + text[1:] if plain_word else text)
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(getattr(theme.colours(), f"{self._tone}_ground")))
            painter.fillRect(0, 0, 3, self.height(), QColor(getattr(theme.colours(), self._tone)))


class Pane(QWidget):
    """Redraws its content when told that it is stale, but not before it can be seen."""

    def __init__(self) -> None:
        super().__init__()
        self._stale = True

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self.invalidate()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and not self._stale:
            self.invalidate()
        super().changeEvent(event)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout

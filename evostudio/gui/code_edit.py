"""A text box for a small language: completion, and an error underlined where it is."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QStandardItem,
    QStandardItemModel,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from evostudio.gui import theme
from evostudio.gui.widgets import completer

_CONFIRMING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class Suggestion(NamedTuple):
    """`text` takes the place of the `replaces` characters before the cursor."""

    title: str
    text: str
    replaces: int


Suggest = Callable[[str], list[Suggestion]]
"""Takes the text before the cursor."""


def units(text: str) -> int:
    """Qt counts positions in UTF-16."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class CodeEdit(QPlainTextEdit):
    """Suggestions open as a word is typed, or on Ctrl+Space. Tab takes the first."""

    submitted = Signal()
    """Ctrl+Enter."""

    def __init__(self, suggest: Suggest) -> None:
        super().__init__(tabChangesFocus=True)
        self._suggest = suggest
        self._offered: list[Suggestion] = []
        self._model = QStandardItemModel(self)
        self._completer, self.popup = completer(self, self._model, 10, self._take)
        self.textChanged.connect(lambda: self.setExtraSelections([]))

    def text(self) -> str:
        """As typed: the editor's own plain text turns no-break spaces into spaces."""
        return self.document().toRawText().replace("\u2029", "\n")

    def replace_text(self, text: str) -> None:
        """Undo brings the old text back."""
        self.selectAll()
        self.insertPlainText(text)

    def underline(self, line: int, column: int) -> None:
        """Mark the word that starts there, or the last character if the text has ended."""
        block = self.document().findBlockByNumber(min(line, self.blockCount()) - 1)
        text = block.text()
        start = min(column - 1, max(len(text.rstrip()) - 1, 0))
        word = re.match(r"`[^`]*`?|'[^']*'|[\w:?$-]+(?:['’][\w-]+)*|.?", text[start:])
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + units(text[:start]))
        end = cursor.position() + units(word[0] if word else "")
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        style = QTextCharFormat()
        style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        style.setUnderlineColor(QColor(theme.colours().bad))
        style.setBackground(QColor(theme.colours().bad_ground))
        mark = QTextEdit.ExtraSelection()
        mark.cursor, mark.format = cursor, style
        self.setExtraSelections([mark])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        control, key = event.modifiers() & Qt.KeyboardModifier.ControlModifier, event.key()
        if control and key in _CONFIRMING[:2]:
            self.popup.hide()
            self.submitted.emit()
        elif control and key == Qt.Key.Key_Space:
            self._offer(chosen=True)
        elif self.popup.isVisible() and key == Qt.Key.Key_Escape:
            self.popup.hide()
        elif self.popup.isVisible() and key in _CONFIRMING and self._is_taken_by(key):
            self.popup.hide()
            self._insert(self._offered[max(self.popup.currentIndex().row(), 0)])
        else:
            super().keyPressEvent(event)
            typing = (
                event.text().isalnum() or event.text() in tuple(":`'") or self.popup.isVisible()
            )
            if (
                typing
                and event.text()
                and key not in _CONFIRMING
                and re.search(r"[\w:`' -]{2}\Z", self._before())
            ):
                self._offer(chosen=False)
            elif event.text():
                self.popup.hide()

    def focusNextPrevChild(self, next: bool) -> bool:
        return not self.popup.isVisible() and super().focusNextPrevChild(next)

    def _is_taken_by(self, key: int) -> bool:
        """Enter stays a line break until a suggestion has been chosen."""
        return key == Qt.Key.Key_Tab or self.popup.currentIndex().isValid()

    def _before(self) -> str:
        cursor = self.textCursor()
        cursor.setPosition(0, QTextCursor.MoveMode.KeepAnchor)
        return cursor.selectedText().replace("\u2029", "\n")

    def _offer(self, chosen: bool) -> None:
        before = self._before()
        self._offered = [s for s in self._suggest(before) if chosen or s.replaces]
        self._model.clear()
        for suggestion in self._offered:
            self._model.appendRow(QStandardItem(suggestion.title))
        if not self._offered:
            self.popup.hide()
            return
        # A line lower, or the list would cover the rest of the one being typed.
        box = self.cursorRect().translated(0, self.fontMetrics().lineSpacing())
        box.setWidth(min(self.popup.sizeHintForColumn(0) + 30, 560))
        self._completer.complete(box)
        first = self._completer.completionModel().index(0, 0)
        self.popup.setCurrentIndex(first if chosen else QModelIndex())

    def _take(self, index: QModelIndex) -> None:
        self._insert(self._offered[index.row()])

    def _insert(self, suggestion: Suggestion) -> None:
        cursor, before = self.textCursor(), self._before()
        start = units(before[: len(before) - suggestion.replaces])
        cursor.setPosition(start, QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(suggestion.text)
        self.setTextCursor(cursor)

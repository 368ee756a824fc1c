"""Works the window as a person does: by clicks and keys."""

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QPlainTextEdit

from evostudio.gui.statements import VALID, VALUE
from evostudio.gui.tasks import Task

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    @property
    def session(self):
        return self.window.session

    @property
    def work(self):
        return self.window.work

    @property
    def tree(self):
        return self.work.entities.tree

    @property
    def page(self):
        return self.work.entities.page

    @property
    def form(self):
        """The dialog on top, once any background work is done."""
        self.settle()
        return QApplication.activeModalWidget()

    def settle(self):
        tasks = lambda: [t for t in self.window.findChildren(Task) if t.isVisible()]  # noqa: E731
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: not tasks(), timeout=120_000)
        top = QApplication.activeModalWidget() or self.window
        if not QApplication.activePopupWidget() and top.isVisible():
            top.activateWindow()
            self.qtbot.waitUntil(top.isActiveWindow)

    def press(self, *keys):
        for key in keys:
            self.settle()
            chord = QKeySequence(key)[0]
            QTest.keyClick(self._listener(), chord.key(), chord.keyboardModifiers())
        self.settle()

    def type(self, text):
        self.settle()
        for letter in text:
            if letter.isascii():
                QTest.keyClicks(self._listener(), letter)
            else:
                QTest.sendKeyEvent(
                    QTest.KeyAction.Click, self._listener(), Qt.Key.Key_unknown, letter, NO_KEYS
                )

    def fill(self, field, text):
        self.settle()
        field.setFocus()
        self.press("Ctrl+A", "Del")
        if isinstance(field, QPlainTextEdit) and "\n" in text:
            field.insertPlainText(text)
        else:
            self.type(text)

    def choose(self, box, text):
        """Pick an entry of a combo box from its list."""
        self.click(box) if not box.isEditable() else box.showPopup()
        view = box.view()
        view.setCurrentIndex(view.model().index(box.findText(text, Qt.MatchFlag.MatchContains), 0))
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.settle()

    def click(self, widget, position=None, modifiers=NO_KEYS):
        """Click a widget, or the visible button with that text."""
        self.settle()
        if isinstance(widget, str):
            buttons = (self.form or self.window).findChildren(QAbstractButton)
            text = widget
            [widget] = [b for b in buttons if b.isVisible() and b.text().replace("&", "") == text]
        assert widget.isVisible()
        assert widget.isEnabled()
        QTest.mouseClick(widget, LEFT, modifiers, position or QPoint(10, widget.height() // 2))
        self.settle()

    def click_row(self, view, item, column=0, modifiers=NO_KEYS):
        self.click(view.viewport(), self.cell(view, item, column).center(), modifiers)

    def click_link(self, view, item, column, target):
        box = self.cell(view, item, column)
        points = (QPoint(x, box.top() + 10) for x in range(box.left(), box.right(), 3))
        self.click(view.viewport(), next(p for p in points if target in view.link_at(p)))

    def cell(self, view, item, column):
        self.settle()
        view.scrollToItem(item)
        return view.visualRect(view.indexFromItem(item, column))

    def menu(self, view, item, text):
        """Pick from a row's context menu."""
        view.customContextMenuRequested.emit(self.cell(view, item, 0).center())
        menu = QApplication.activePopupWidget()
        [action] = [a for a in menu.actions() if a.text().replace("&", "").startswith(text)]
        QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(action).center())
        self.settle()

    def drop(self, widget, data, position=None, modifiers=NO_KEYS):
        if not isinstance(data, QMimeData):
            paths, data = data, QMimeData()
            data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        position, actions = position or QPoint(300, 300), Qt.DropAction.MoveAction
        QApplication.sendEvent(
            widget, QDragEnterEvent(QPointF(position), actions, data, LEFT, modifiers)
        )
        QApplication.sendEvent(
            widget, QDropEvent(QPointF(position), actions, data, LEFT, modifiers)
        )
        self.settle()

    def open(self, path):
        self.drop(self.window, [path])
        if self.form:
            self.click("Import")

    def go_to(self, date, dimension=0):
        self.fill(self.work.time_bar.rows[dimension].date, date)
        self.press("Return")

    def find(self, text):
        self.press("Ctrl+F")
        self.type(text)
        self.press("Return")

    def row(self, text):
        return next(row for row in self.tree.rows.values() if row.text(0) == text)

    def shown(self):
        """The tree's loaded rows, as paths of labels."""
        labels = self.session.view.labels
        return ["/".join(map(labels, path)) for path in self.tree.rows]

    def statement(self, value):
        return next(row for row in self.page.list.statement_rows() if row.text(VALUE) == value)

    def statements(self):
        rows = self.page.list.statement_rows()
        return {(row.text(0), row.text(VALUE)): row.text(VALID) for row in rows}

    def _listener(self):
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

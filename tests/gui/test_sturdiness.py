import sys

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QGraphicsView,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QTabBar,
    QTextEdit,
    QWidget,
)

from evostudio.gui import forms
from evostudio.gui.mishaps import Mishaps
from evostudio.store.indexing import Indexer
from tests.gui.user import LEFT, NO_KEYS

CONTROLS = (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QGraphicsView,
    QLineEdit,
    QPlainTextEdit,
    QTextEdit,
)
COMPOUND = (QAbstractSpinBox, QComboBox, QLineEdit, QAbstractItemView, QTabBar)


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_logged_and_survived(user, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "excepthook", Mishaps(user.window))
    with monkeypatch.context() as broken:
        broken.setattr(Indexer, "update", lambda *_: 1 / 0)
        user.press("Ctrl+E")
        user.type("tandem")
        user.press("Return")
        user.click("Copy details")
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert "ZeroDivisionError" in (tmp_path / "home" / "errors.log").read_text()
    assert user.session.store.log.head() == 5
    user.click("Close")
    user.click("Create")
    assert user.tree.currentItem().text(0) == "tandem"


def test_dividers_and_the_windows_size_are_remembered(user, start):
    user.window.resize(780, 700)
    user.settle()
    handle = user.work.entities.splitter.handle(1)
    before = user.work.entities.splitter.sizes()
    QTest.mousePress(handle, LEFT, NO_KEYS, QPoint(1, 50))
    QTest.mouseMove(handle, QPoint(40, 50))
    QTest.mouseRelease(handle, LEFT, NO_KEYS, QPoint(40, 50))
    sizes, path = user.work.entities.splitter.sizes(), user.session.store.path
    assert sizes != before
    again = start()
    again.open(path)
    assert again.window.height() == 700
    assert again.work.entities.splitter.sizes()[0] == sizes[0]


def nameless(root):
    def is_part(widget):
        parent = widget.parentWidget()
        return bool(parent) and (isinstance(parent, COMPOUND) or is_part(parent))

    def has_name(widget):
        return widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text())

    controls = [w for w in root.findChildren(QWidget) if isinstance(w, CONTROLS) and w.isVisible()]
    return [w for w in controls if not (has_name(w) or is_part(w) or isinstance(w, QHeaderView))]


def test_every_command_works_and_every_control_has_a_name(user, monkeypatch):
    for chooser in ("choose_file", "choose_folder", "choose_target"):
        monkeypatch.setattr(forms, chooser, lambda *_: None)
    monkeypatch.setattr(forms, "choose_files", lambda *_: [])
    opened = 0
    for name, action in user.window.commands.items():
        if name not in ("quit", "close", "undo") and action.isEnabled():
            action.trigger()
            shown = user.form or user.window
            assert nameless(shown) == [], name
            assert shown.width() <= 1280 and shown.height() <= 800, name  # noqa: PT018
            if user.form:
                opened += 1
                user.press("Esc")
                assert user.form is None, name
    assert opened > 20


def test_controls_that_no_command_shows_have_names(user):
    user.press("Ctrl+5")
    lists = user.work.ontology.lists
    for index, opener in enumerate(("Change IRI…", "Add import…", "Add prefix…", "")):
        lists.setCurrentIndex(index)
        user.settle()
        assert nameless(user.window) == [], lists.tabText(index)
        user.click(opener) if opener else user.work.ontology.axioms.add_axiom()
        assert nameless(user.form) == [], user.form.windowTitle()
        user.press("Esc")
    user.press("Ctrl+W")
    assert user.window.welcome.isVisible()
    assert nameless(user.window) == []

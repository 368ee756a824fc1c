import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication, QDialog

from evostudio.gui import preferences
from evostudio.gui.window import Window
from tests.gui.user import User


@pytest.fixture
def start(qtbot, tmp_path, monkeypatch):
    """Start the application; again, to restart it. Its settings and data stay in `tmp_path`."""
    home = tmp_path / "home"
    home.mkdir()
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    monkeypatch.setattr(preferences, "data_folder", lambda: home)
    monkeypatch.setattr(preferences, "documents_folder", lambda: home)
    QApplication.setStyle("Fusion")
    windows = []

    def stop():
        for window in windows:
            for dialog in window.findChildren(QDialog):
                dialog.hide()
            window.close()
            window.deleteLater()
        windows.clear()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def launch():
        stop()
        windows.append(Window())
        windows[0].show()
        user = User(qtbot, windows[0])
        user.settle()
        return user

    yield launch
    stop()
    gc.collect()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("evostudio")]


@pytest.fixture
def newcomer(start):
    """At the welcome page."""
    return start()


@pytest.fixture
def user(newcomer):
    """In the vehicles example."""
    examples = newcomer.window.welcome.examples
    newcomer.click(examples.viewport(), examples.visualItemRect(examples.item(0)).center())
    return newcomer

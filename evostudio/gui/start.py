"""Start the application. Qt is imported only once it is known to be able to load."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from evostudio.errors import EvoStudioError
from evostudio.gui import preflight

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def run(files: list[Path]) -> int:
    with _loading_qt():
        from evostudio.gui.mishaps import Mishaps
        from evostudio.gui.window import Window
    application = _application()
    window = Window()
    sys.excepthook = Mishaps(window)
    window.show()
    gc.freeze()  # The collector need never look at the modules again, which keeps its pauses short.
    window.documents.open(files)
    # Python would only see Ctrl+C between events. Every edit is already saved.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return application.exec()


def self_test(say: Callable[[str], None], pictures: Path | None) -> None:
    with _loading_qt():
        from evostudio.gui.self_test import try_everything
    _application()
    try_everything(say, pictures)


@contextmanager
def _loading_qt() -> Iterator[None]:
    if problem := preflight.obstacle():
        raise EvoStudioError(problem)
    try:
        yield
    except ImportError as error:
        raise EvoStudioError(f"Qt cannot be loaded ({error}); install what it names") from error


def _application() -> QApplication:
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    said: list[str] = []

    def listen(kind: QtMsgType, context: object, message: str) -> None:
        said.append(message)
        if kind == QtMsgType.QtFatalMsg:  # Qt aborts as soon as this returns.
            no_display = any("connect to display" in line for line in said)
            cause = preflight.NO_DISPLAY if no_display else "Qt cannot start:\n" + "\n".join(said)
            print(f"evostudio: {cause}", file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(listen)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    application.setApplicationName("EvoStudio")
    application.setDesktopFileName("evostudio")
    application.setStyle("Fusion")
    return application

"""What happens on an exception that nothing expected: it is logged, shown, and survived."""

from __future__ import annotations

import logging
import platform
import traceback
from contextlib import suppress
from importlib.metadata import version
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, qVersion
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QPlainTextEdit, QWidget

from evostudio.errors import EvoStudioError
from evostudio.gui import preferences
from evostudio.gui.forms import Report
from evostudio.gui.widgets import button, column, holding, label, named

if TYPE_CHECKING:
    from evostudio.gui.window import Window


class MishapReport(Report):
    def __init__(self, parent: QWidget, details: str, log: Path | None) -> None:
        text = (
            "EvoStudio met an error that it did not expect. Your project is safe: a change is "
            "saved whole or not at all, so you can go on working."
        )
        kept = f"The details are also in {log}" if log else "The details could not be logged."
        self.details = named(
            QPlainTextEdit(details, readOnly=True, tabChangesFocus=True), "Details"
        )
        self.details.setMinimumHeight(240)
        parts = label(text, wrap=True), (self.details, 1), label(kept, muted=True, wrap=True)
        super().__init__(parent, "Something went wrong", holding(column(*parts)), 720)
        copy = button("Copy details", lambda: QApplication.clipboard().setText(details))
        self.buttons.addButton(copy, QDialogButtonBox.ButtonRole.ActionRole)


class Mishaps:
    """To be `sys.excepthook`. One report shows at a time, since a fault in drawing would recur."""

    def __init__(self, window: Window) -> None:
        self._window = window
        self._showing = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, EvoStudioError):
            QTimer.singleShot(0, self._window, lambda: self._window.complain(str(error)))
            return
        system = f"Python {platform.python_version()}, Qt {qVersion()}, {platform.platform()}"
        details = f"EvoStudio {version('evostudio')}, {system}\n"
        details += "".join(traceback.format_exception(error))
        log = _logged(details)
        if not self._showing:
            self._showing = True
            QTimer.singleShot(0, self._window, lambda: self._show(details, log))

    def _show(self, details: str, log: Path | None) -> None:
        report = MishapReport(QApplication.activeModalWidget() or self._window, details, log)
        report.destroyed.connect(self._dismissed)
        report.open()

    def _dismissed(self) -> None:
        self._showing = False


def _logged(details: str) -> Path | None:
    with suppress(OSError):
        path = preferences.data_folder() / "errors.log"
        handler = RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        handler.emit(logging.makeLogRecord({"msg": details}))
        handler.close()
        return path
    return None

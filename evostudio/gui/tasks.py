"""Long work in another thread, behind a dialog with progress and Cancel."""

from __future__ import annotations

import threading
from collections.abc import Callable
from pathlib import Path
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QWidget

from evostudio.errors import Cancelled, EvoStudioError
from evostudio.gui.widgets import button, column, label, progress_bar, row
from evostudio.progress import Progress
from evostudio.store.store import Store

T = TypeVar("T")
_TICK_MS = 25


class Job(Generic[T]):
    """A function running in a thread. It touches no widget; the window looks in on it."""

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.fraction, self.step = 0.0, ""
        self.cancelled = False
        self._results: list[T] = []
        self._error: Exception | None = None
        self._thread = threading.Thread(target=self._run, args=[work], name="evostudio-job")
        self._thread.start()

    @property
    def finished(self) -> bool:
        return not self._thread.is_alive()

    def result(self) -> T:
        self._thread.join()
        if self._error:
            raise self._error
        return self._results[0]

    def stop(self) -> None:
        self.cancelled = True
        self._thread.join()

    def _run(self, work: Callable[[Progress], T]) -> None:
        try:
            self._results.append(work(self._report))
        except Exception as error:  # Raised again by `result`, in the window's thread.
            self._error = error

    def _report(self, fraction: float, step: str) -> None:
        if self.cancelled:
            raise Cancelled
        self.fraction, self.step = fraction, step


def with_store(path: Path, work: Callable[[Store, Progress], T]) -> Callable[[Progress], T]:
    """Work on a project through a connection of its own, as another thread must."""

    def run(progress: Progress) -> T:
        with Store(path) as store:
            return work(store, progress)

    return run


class Task(QDialog, Generic[T]):
    """Starts at once. `done` gets the result, or `failed` the expected error."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[EvoStudioError], object],
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.setFixedWidth(480)
        self._done, self._failed = done, failed
        self._step = label(f"{title}…")
        self.bar = progress_bar()
        self.cancel = button("Cancel", self.reject)
        self.setLayout(column(self._step, self.bar, row(None, self.cancel), margin=14, spacing=10))
        self.job = Job(work)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        self.open()

    def reject(self) -> None:
        """The dialog stays until the work has rolled back."""
        self.job.cancelled = True
        self.cancel.setEnabled(False)
        self._step.setText("Cancelling…")

    def _look(self) -> None:
        if self.job.finished:
            self._finish()
        elif self.job.step and not self.job.cancelled:
            self.bar.setMaximum(1000)
            self.bar.setValue(round(self.job.fraction * 1000))
            elide = Qt.TextElideMode.ElideMiddle
            self._step.setText(self.fontMetrics().elidedText(self.job.step, elide, 450))

    def _finish(self) -> None:
        self._timer.stop()
        self.accept()
        try:
            self._done(self.job.result())
        except EvoStudioError as error:
            self._failed(error)

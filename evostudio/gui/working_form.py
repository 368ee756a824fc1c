"""A form whose work runs in the background."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QDialog

from evostudio.errors import Cancelled, EvoStudioError
from evostudio.gui.forms import Form
from evostudio.gui.tasks import Task
from evostudio.progress import Progress

T = TypeVar("T")


class WorkingForm(Form):
    """Stays open while its work runs in the background, so that an error can be mended in it."""

    def accept(self) -> None:
        self.problem.say("")
        try:
            self.submit()
        except EvoStudioError as error:
            self._failed(error)

    def run(self, title: str, work: Callable[[Progress], T], done: Callable[[T], object]) -> None:
        Task(self, title, work, done, self._failed)

    def finish(self) -> None:
        QDialog.accept(self)

    def _failed(self, error: EvoStudioError) -> None:
        self.problem.say("" if isinstance(error, Cancelled) else str(error))

"""The forms that verify a project and back it up."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from evostudio.files.atomic import explaining
from evostudio.gui.fields import TargetField, unused
from evostudio.gui.forms import Buttons, Question
from evostudio.gui.session import Session
from evostudio.gui.tasks import with_store
from evostudio.gui.widgets import Notice, label, named
from evostudio.gui.working_form import WorkingForm
from evostudio.store.backup import back_up, check_target
from evostudio.store.verifying import Verification, verify
from evostudio.time.days import format_day, today

_WIDTH = 680


class VerifyForm(WorkingForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Verify the project", "Verify", _WIDTH)
        self._path = session.store.path
        self.buttons.button(Buttons.Cancel).setText("Close")
        what = "Rebuilds every timestamp from the log, and checks the file. Nothing is changed."
        self.verdict = named(Notice(), "Result")
        self.details = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Differences")
        self.add(label(what, wrap=True))
        self.add(self.verdict)
        self.add(self.details, 1)
        self.details.hide()

    def submit(self) -> None:
        self.verdict.say("")
        self.run("Verifying", with_store(self._path, verify), self._show)

    def _show(self, found: Verification) -> None:
        damaged = "The project is damaged. Keep this file, and go back to a backup."
        self.verdict.say(str(found) if found else damaged, "good" if found else "bad")
        self.details.setPlainText("\n\n".join(found.differences))
        self.details.setVisible(not found)
        self.adjustSize()


class BackupForm(WorkingForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Back up the project", "Back up", _WIDTH)
        self._session, path = session, session.store.path.resolve()
        start = unused(path.with_name(f"{path.stem}-{format_day(today())}.evo"))
        self.target = self.field("&File", TargetField(start, "EvoStudio projects (*.evo)"))
        hint = "The copy is a project with the whole history. It is safest on another disk."
        self.add(label(hint, muted=True, wrap=True))

    def submit(self) -> None:
        target = self.target.path(".evo")
        with explaining(target):
            check_target(self._session.store.path, target)
        if target.exists():
            answers = {"Replace": partial(self._copy, target, True)}
            Question(self, "Replace the file?", f"{target} exists.", [], answers).open()
        else:
            self._copy(target, False)

    def _copy(self, target: Path, replace: bool) -> None:
        def done(_: None) -> None:
            self.finish()
            self._session.told.emit(f"Backed up to {target}")

        self.run("Backing up", partial(back_up, self._session.store.path, target, replace), done)

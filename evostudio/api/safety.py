"""`Project`: checking the file, and copying it."""

from __future__ import annotations

from pathlib import Path

from evostudio.api.core import Core, File
from evostudio.progress import Progress, silent
from evostudio.store.backup import back_up
from evostudio.store.verifying import Verification, verify


class Safety(Core):
    def verify(self, *, progress: Progress = silent) -> Verification:
        """Rebuild the timestamps from the log, and compare. The result is true if all agrees."""
        return verify(self._store, progress)

    def backup(self, file: File, *, replace: bool = False, progress: Progress = silent) -> None:
        """Copy the project, even while it is being edited. `replace` allows overwriting a file."""
        back_up(self.path, Path(file), replace, progress)

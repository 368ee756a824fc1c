"""Accept or reject the changes of an import before it is committed."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from evostudio.diff import notes
from evostudio.diff.comparison import Comparison
from evostudio.diff.entries import Entry
from evostudio.diff.review import Reviewer
from evostudio.errors import EvoStudioError, InputError
from evostudio.gui.change_list import ChangeList
from evostudio.gui.forms import Form
from evostudio.gui.widgets import button, label, named, row
from evostudio.wording import counted


class Undecided(EvoStudioError):
    """Rolls an import back, so that the project is not locked while the user reads."""

    def __init__(self, comparison: Comparison) -> None:
        super().__init__("the changes have not been reviewed")
        self.comparison = comparison


def ask(comparison: Comparison) -> set[Entry]:
    raise Undecided(comparison)


class ReviewForm(Form):
    """`decided` gets a reviewer that repeats the user's choices."""

    def __init__(
        self, parent: QWidget, comparison: Comparison, decided: Callable[[Reviewer], object]
    ) -> None:
        super().__init__(parent, "Review changes", "Import accepted changes", 760)
        self._comparison, self._decided = comparison, decided
        self.changes = ChangeList(ticks=True)
        self.tally = label()
        self.add(label(f"{comparison.title}: {notes.totals(comparison)}", wrap=True))
        self.add(self.changes, 1)
        accept = button("Accept all listed", lambda: self._decide_listed(True))
        reject = button("Reject all listed", lambda: self._decide_listed(False))
        self.add(row(accept, reject, None, self.tally))
        if comparison.displaced:
            self.displaced = named(QPlainTextEdit(readOnly=True), "Edits of other dates")
            self.displaced.setPlainText("\n".join(comparison.displaced))
            self.displaced.setTabChangesFocus(True)
            self.displaced.setMaximumHeight(5 * self.fontMetrics().lineSpacing())
            self.add(label(notes.displacing(comparison), wrap=True))
            self.add(self.displaced)
        self.first = self.changes.list
        self.changes.ticked.connect(self._count)
        self.changes.present(comparison)
        self._count()
        self.resize(960, 660)

    def submit(self) -> None:
        seen = self._comparison
        numbers = [seen.numbers[entry] for entry in self.changes.rejected]

        def reviewer(comparison: Comparison) -> set[Entry]:
            if comparison.delta != seen.delta:
                raise InputError("the file or the project changed meanwhile; review it again")
            return {comparison.entries[number - 1] for number in numbers}

        self.hide()  # So that the import's own dialog comes out on top.
        self._decided(reviewer)

    def _decide_listed(self, accept: bool) -> None:
        self.changes.decide(self.changes.matching(), accept)

    def _count(self) -> None:
        total, rejected = len(self._comparison.entries), len(self.changes.rejected)
        self.tally.setText(f"{counted(total - rejected, 'change')} accepted, {rejected:,} rejected")

"""Compare two versions or files, and save the result."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton

from evostudio.diff import formats, notes
from evostudio.diff.comparison import Comparison, Side, compare_sides
from evostudio.errors import EvoStudioError
from evostudio.files.atomic import write_text
from evostudio.gui import forms, theme
from evostudio.gui.change_list import ChangeList
from evostudio.gui.session import Session
from evostudio.gui.tasks import Job, Task, with_store
from evostudio.gui.widgets import Notice, Pane, column, label, progress_bar, row, tool
from evostudio.progress import Progress, portion
from evostudio.store.store import Store
from evostudio.time.days import format_day

PREVIOUS, VIEWED = "Previous release", "Viewed version"
Choice = str | Path
_FORMATS = {
    "markdown": ("Markdown", ".md"),
    "html": ("HTML", ".html"),
    "json": ("JSON", ".json"),
    "patch": ("RDF Patch", ".rdfp"),
}
_TICK_MS = 25


class VersionBox(QComboBox):
    """A version, picked or typed, or a file."""

    chosen = Signal()
    browsed = Signal()

    def __init__(self, name: str, first: str, files: dict[str, Choice]) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setAccessibleName(name)
        self.setCompleter(None)  # type: ignore[arg-type]  # It would turn a typed 2020 into a tag.
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setToolTip("A release or tag, or type DATE, DATE@REV or @REV")
        self.setEditText(first)
        self._files = files
        self.browse = tool("folder-open-outline", f"{name}: choose a file", self._browse)
        self.activated.connect(self.chosen)
        if edit := self.lineEdit():
            edit.editingFinished.connect(self.chosen)

    def offer(self, versions: list[str]) -> None:
        text = self.currentText()
        self.clear()
        self.addItems([PREVIOUS, VIEWED, *versions])
        self.setCurrentIndex(self.findText(text))
        self.setEditText(text)

    def choice(self) -> Choice:
        text = self.currentText().strip()
        return self._files.get(text, text)

    def _browse(self) -> None:
        if path := forms.choose_file(self, "Compare with a file"):
            self._files[str(path)] = path
            self.setEditText(str(path))
            self.browsed.emit()


class CompareView(Pane):
    entity_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._wanted: tuple[Choice, Choice, int, str] | None = None
        self._job: Job[Comparison] | None = None
        self._stopped = False
        self._colours = theme.colours()
        files: dict[str, Choice] = {}
        self.old = VersionBox("Compare from", PREVIOUS, files)
        self.new = VersionBox("Compare to", VIEWED, files)
        self.save = QPushButton("Save as")
        self.save.setMenu(menu := QMenu(self.save))
        for format, (name, _) in _FORMATS.items():
            menu.addAction(f"{name}…", partial(self._save, format))
        self.summary, self.problem, self.bar = label(wrap=True), Notice(), progress_bar()
        self.bar.setFixedSize(120, 10)
        self.changes = ChangeList()
        self.swap = tool("swap-horizontal", "Swap the two versions", self._swap)
        choices = row(
            *(label("From"), (self.old, 1), self.old.browse, self.swap),
            *(label("to"), (self.new, 1), self.new.browse, self.save),
        )
        status = row((self.summary, 1), self.bar)
        self.setLayout(column(choices, self.problem, status, (self.changes, 1), margin=6))
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._look)
        for box in (self.old, self.new):
            box.chosen.connect(self._request)
            box.browsed.connect(self._read_again)
        self.changes.followed.connect(self._open)
        session.moved.connect(self.invalidate)
        session.logged.connect(self._offer)
        self._offer()

    @property
    def busy(self) -> bool:
        return self._job is not None

    def compare(self, old: str, new: str) -> None:
        """Show the changes between two versions, each a tag, `DATE`, `DATE@REV` or `@REV`."""
        self.old.setEditText(old)
        self.new.setEditText(new)
        self.invalidate()

    def stop(self) -> None:
        """End the work in progress for good. Call it before the project closes."""
        self._stopped = True
        self._timer.stop()
        if self._job:
            self._job.stop()
            self._job = None

    def refresh(self) -> None:
        if not self._request() and self._colours != theme.colours():
            self.changes.refill()
        self._colours = theme.colours()

    def _offer(self) -> None:
        catalog = self._session.store.catalog
        untagged = [format_day(release.day) for release in catalog.releases() if not release.tag]
        tags = sorted(catalog.tags().items(), key=lambda tag: (tag[1].point, tag[1].commit))
        for box in (self.old, self.new):
            box.offer([name for name, _ in reversed(tags)] + untagged[::-1])

    def _request(self) -> bool:
        """Start on the chosen pair, unless that is the one already shown."""
        if self._stopped:
            return False
        old, new = self._resolved(self.old.choice()), self._resolved(self.new.choice())
        wanted = old, new, self._session.head, self._session.language
        if wanted == self._wanted:
            return False
        self._wanted = wanted
        self._show(None, "Comparing…")
        if self._job:  # `_look` starts the next one, so that two never compete.
            self._job.cancelled = True
        else:
            self._start()
        return True

    def _read_again(self) -> None:
        """A file that is chosen again may have been edited since."""
        self._wanted = None
        self._request()

    def _resolved(self, choice: Choice) -> Choice:
        if choice not in (PREVIOUS, VIEWED, ""):
            return choice
        session = self._session
        catalog, viewed = session.store.catalog, session.view.snapshot.version
        if choice != PREVIOUS:
            return self._spelled(list(viewed.point), viewed.commit)
        by_day = {r.day: r for r in catalog.releases(viewed.commit) if r.day <= viewed.point[0]}
        if not by_day:
            return "@0"
        # The release before the one in view. A first release stands in, and so shows later edits.
        release = by_day[sorted(by_day)[-2:][0]]
        return f"tag:{release.tag}" if release.tag else self._spelled([release.day], release.commit)

    def _spelled(self, days: list[int], commit: int) -> str:
        first, *others = map(format_day, days)
        named_days = map("{}={}".format, self._session.dimensions[1:], others)
        text = ",".join([first, *named_days]) + (
            f"@{commit}" if commit != self._session.head else ""
        )
        return f"date:{text}" if text in self._session.store.catalog.tags() else text

    def _start(self) -> None:
        if self._wanted:
            old, new, _, language = self._wanted
            work = partial(_compare, old, new, language)
            self._job = Job(with_store(self._session.store.path, work))
            self._timer.start()

    def _look(self) -> None:
        job = self._job
        if job is None or not job.finished:
            return
        self._timer.stop()
        self._job = None
        if job.cancelled:
            self._start()
            return
        try:
            found = job.result()
        except EvoStudioError as error:
            self._wanted = None  # The same request may succeed once a file is mended.
            self._show(None, "", str(error))
        else:
            self._show(found, f"{found.title}: {notes.totals(found)}", "\n".join(found.notes))

    def _show(self, comparison: Comparison | None, summary: str, problem: str = "") -> None:
        self.summary.setText(summary)
        self.problem.say(problem, "warning" if comparison else "bad")
        self.bar.setVisible(not comparison and not problem)
        self.save.setEnabled(comparison is not None)
        self.changes.present(comparison)

    def _swap(self) -> None:
        self.compare(self.new.currentText(), self.old.currentText())

    def _open(self, entity: str) -> None:
        self._session.select(entity)
        self.entity_opened.emit()

    def _save(self, format: str) -> None:
        (name, suffix), found = _FORMATS[format], self.changes.comparison
        start = self._session.store.path.with_name(f"changes{suffix}")
        path = forms.choose_target(self, f"Save as {name}", start, f"{name} (*{suffix})")
        if path and found:
            Task(
                self,
                "Saving",
                lambda _: write_text(path, formats.render(found, format)),
                lambda _: self._session.told.emit(f"Saved {path.name}"),
                lambda error: self.problem.say(str(error)),
            )


def _compare(
    old: Choice, new: Choice, language: str, store: Store, progress: Progress
) -> Comparison:
    def side(choice: Choice) -> Side:
        progress(0, "Reading")
        if isinstance(choice, Path):
            return Side.of_file(choice, store.catalog.base(), portion(progress, 0, 0))
        return Side.of_version(store, choice)

    return compare_sides(side(old), side(new), language, progress)

"""The forms that apply and compare patches, and that compact, dump and load a history."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSpinBox, QWidget

from evostudio.changes.patch_files import Conditions, Equivalence, Reduction, compare_files
from evostudio.errors import EvoStudioError
from evostudio.files.atomic import write_text
from evostudio.gui import forms, preferences
from evostudio.gui.fields import ScopeField, SourceField, TargetField, unused
from evostudio.gui.forms import Buttons, Question
from evostudio.gui.session import Session
from evostudio.gui.tasks import Job, with_store
from evostudio.gui.widgets import Notice, button, column, holding, label, named, row
from evostudio.gui.working_form import WorkingForm
from evostudio.progress import Progress
from evostudio.store import compaction
from evostudio.store.compaction import Compaction
from evostudio.store.history_text import dump_history, load_history
from evostudio.store.patching import Applied, apply_patch
from evostudio.store.runs import PERIODS, Rule
from evostudio.store.store import Store
from evostudio.wording import counted

PATCHES = "RDF Patch (*.rdfp *.rdfp.gz *.patch);;All files (*)"
_HISTORIES = "Histories (*.history *.history.gz);;All files (*)"
_PROJECTS = "EvoStudio projects (*.evo)"
_WIDTH, _TICK_MS = 680, 30


class ApplyPatchForm(WorkingForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Apply a patch", "Apply", _WIDTH)
        self._session = session
        self.patch = self.field("&Patch", SourceField("a patch", PATCHES, "An RDF Patch file"))
        self.scope = self.field("&Applies", ScopeField(session))
        self.message = self.field("&Message", QLineEdit(placeholderText="Optional"))

    def submit(self) -> None:
        self._session.require_latest()
        path, region, message = self.patch.path(), self.scope.region(), self.message.text().strip()

        def work(store: Store, progress: Progress) -> Applied:
            return apply_patch(store, path, region, message, progress)

        self.run("Applying the patch", with_store(self._session.store.path, work), self._applied)

    def _applied(self, applied: Applied) -> None:
        self.finish()
        self._session.committed(applied.commit)
        if applied.note:
            self._session.failed.emit(applied.note)


class ComparePatchesForm(WorkingForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Compare two patches", "Compare", _WIDTH)
        self._session = session
        self._found: Equivalence | None = None
        self.buttons.button(Buttons.Cancel).setText("Close")
        self.patches = (
            self.field("&First patch", SourceField("the first patch", PATCHES)),
            self.field("&Second patch", SourceField("the second patch", PATCHES)),
        )
        self.present = self._condition("Known &present", "triples that the base has")
        self.absent = self._condition("Known &absent", "triples that the base lacks")
        self.over = self._condition("Or the whole &base", "the ontology that both apply to")
        self.semantic = self.field("", QCheckBox("Count what the &hierarchies imply"))
        self.semantic.setAccessibleName("Semantic")
        self.verdict = named(Notice(), "Verdict")
        self.counts = label(), label()
        self.saves = [button("Save reduced…", partial(self._save, side)) for side in (0, 1)]
        for save, which in zip(self.saves, ("first", "second"), strict=True):
            save.setAccessibleName(f"Save the {which} patch reduced")
        rows = (row((self.counts[side], 1), self.saves[side]) for side in (0, 1))
        self._results = holding(column(self.verdict, *rows))
        self.add(self._results)
        self._results.hide()
        for source in (*self.patches, self.present, self.absent, self.over):
            source.edit.textChanged.connect(self._results.hide)
        self.semantic.toggled.connect(self._results.hide)

    def submit(self) -> None:
        self._results.hide()
        present, absent, over = (f.optional() for f in (self.present, self.absent, self.over))
        conditions = Conditions(present, absent, over, self.semantic.isChecked())
        first, second = (patch.path() for patch in self.patches)
        self.run("Comparing", partial(compare_files, first, second, conditions), self._show)

    def _condition(self, title: str, what: str) -> SourceField:
        return self.field(title, SourceField(what, hint=f"Optional: a file of {what}"))

    def _show(self, found: Equivalence) -> None:
        self._found = found
        lines = [
            line if len(line) < 400 else f"{line[:400]}…" for line in found.explanation.split("\n")
        ]
        self.verdict.say("\n".join(lines), "good" if found else "bad")
        sides = ("First", found.first), ("Second", found.second)
        for text, (name, side) in zip(self.counts, sides, strict=True):
            text.setText(
                f"{name} patch: {counted(side.raw, 'operation')}, {side.reduced:,} reduced"
            )
        self._results.show()
        self.resize(self.width(), self.body.totalHeightForWidth(self.width()))

    def _save(self, side: int) -> None:
        source = self.patches[side].path()
        start = source.with_name(f"{source.name.partition('.')[0]}-reduced.rdfp")
        path = forms.choose_target(self, "Save the reduced patch", start, PATCHES)
        if path and self._found is not None:
            self._write(path, (self._found.first, self._found.second)[side])

    def _write(self, path: Path, reduction: Reduction) -> None:
        self.run(
            "Saving",
            lambda _: write_text(path, reduction.text),
            lambda _: self._session.told.emit(f"Saved {path}"),
        )


class CompactForm(WorkingForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Compact the history", "Write the copy", _WIDTH)
        self._session, path, head = session, session.store.path.resolve(), max(session.head, 1)
        self.by = self.field("&Keep", QComboBox())
        for period in PERIODS:
            self.by.addItem(f"one commit a {period}", period)
        self.by.addItem("one commit for the whole range", None)
        self.start = self.field("From &commit", QSpinBox(minimum=1, maximum=head))
        self.end = self.field("&To commit", QSpinBox(minimum=1, maximum=head, value=head))
        name = unused(path.with_stem(f"{path.stem}-compact"))
        self.target = self.field("&File", TargetField(name, _PROJECTS))
        self.saving = named(label(), "Saving")
        self.fields.addRow("Saving", self.saving)
        kept = "Releases and tagged commits are always kept. This project stays as it is."
        self.add(label(kept, muted=True, wrap=True))
        self._job: Job[Compaction] | None = None
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._look)
        for changed in (
            self.by.currentIndexChanged,
            self.start.valueChanged,
            self.end.valueChanged,
        ):
            changed.connect(self._preview)
        self._preview()

    def submit(self) -> None:
        rule, target = self._rule(), self.target.path(".evo")

        def work(store: Store, progress: Progress) -> Compaction:
            return compaction.compact(store, rule, target, progress)

        def done(found: Compaction) -> None:
            self.finish()
            self._session.told.emit(f"Wrote {target}. {found}")

        self.run("Compacting", with_store(self._session.store.path, work), done)

    def done(self, result: int) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()
        super().done(result)

    def _rule(self) -> Rule:
        return Rule(self.by.currentData(), self.start.value(), self.end.value())

    def _preview(self) -> None:
        self.saving.setText("Working it out…")
        if self._job:
            self._job.cancelled = True
        self._timer.start()

    def _look(self) -> None:
        """Start a preview once the last has ended, and show it unless the choices moved on."""
        if self._job and not self._job.finished:
            return
        job, self._job = self._job, None
        try:
            if job is None or job.cancelled:
                rule, path = self._rule(), self._session.store.path
                self._job = Job(with_store(path, lambda s, p: compaction.preview(s, rule, p)))
                return
            self.saving.setText(str(job.result()))
            self.problem.say("")
        except EvoStudioError as error:
            self.saving.setText("")
            self._failed(error)
        self._timer.stop()


class DumpForm(WorkingForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Export the whole history", "Export", _WIDTH)
        self._session = session
        start = session.store.path.resolve().with_suffix(".history")
        what = f"{counted(session.head, 'commit')}, with releases, tags and settings, as text"
        self.fields.addRow("History", label(what))
        self.target = self.field("&File", TargetField(start, _HISTORIES))

    def submit(self) -> None:
        path = self.target.path()
        if path.exists():
            answers = {"Replace": partial(self._dump, path)}
            Question(self, "Replace the file?", f"{path} exists.", [], answers).open()
        else:
            self._dump(path)

    def _dump(self, path: Path) -> None:
        def work(store: Store, progress: Progress) -> None:
            write_text(path, dump_history(store, progress))

        def done(_: None) -> None:
            self.finish()
            self._session.told.emit(f"Exported {path}")

        self.run("Exporting", with_store(self._session.store.path, work), done)


class LoadHistoryForm(WorkingForm):
    def __init__(self, parent: QWidget, created: Callable[[Path], object]) -> None:
        super().__init__(parent, "New project from a history", "Create", _WIDTH)
        self._created = created
        hint = "A file written by “Export the whole history”"
        self.source = self.field("&History", SourceField("a history", _HISTORIES, hint))
        start = unused(preferences.documents_folder() / "ontology.evo")
        self.target = self.field("New &project", TargetField(start, _PROJECTS))

    def submit(self) -> None:
        source, target = self.source.path(), self.target.path(".evo")

        def done(_: None) -> None:
            self.finish()
            self._created(target)

        self.run("Loading", partial(load_history, source, target), done)

"""The operations of the selected commits: raw on the left, reduced on the right."""

from __future__ import annotations

from functools import partial
from itertools import islice

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QSplitter, QWidget

from evostudio.changes.patch import write_patch
from evostudio.files.atomic import write_text
from evostudio.gui import forms
from evostudio.gui.history.operation_list import OperationList
from evostudio.gui.session import Session
from evostudio.gui.tasks import Job, Task, with_store
from evostudio.gui.widgets import button, column, holding, label, row, tip
from evostudio.progress import Progress
from evostudio.store import ranges
from evostudio.store.ranges import Entry, Range
from evostudio.store.store import Store
from evostudio.wording import counted

_PAUSE_MS = 60


class OperationsView(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.span: Range | None = None
        self._job: Job[list[Entry]] | None = None
        self.raw = OperationList(session, "Raw operations")
        self.reduced = OperationList(session, "Reduced operations")
        self.raw_title, self.reduced_title = label(scale=1), label(scale=1)
        self.net = QCheckBox("&Net effect only")
        self.net.setToolTip(tip("Leave out whatever these commits changed and then changed back"))
        self.net.clicked.connect(self._reduce_soon)
        self.save_raw = button("Save patch…", partial(self._save, False))
        self.save_reduced = button("Save patch…", partial(self._save, True))
        left = column(row(self.raw_title, None, self.save_raw), self.raw)
        right = column(row(self.reduced_title, None, self.net, self.save_reduced), self.reduced)
        sides = QSplitter(childrenCollapsible=False)
        sides.addWidget(holding(left))
        sides.addWidget(holding(right))
        sides.setSizes([1000, 1000])
        self.setLayout(column(sides))
        # The pause also spares the work while the user runs through the list with the arrow keys.
        self._timer = QTimer(self, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._advance)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    def show_range(self, span: Range | None) -> None:
        store, self.span = self._session.store, span
        self.save_raw.setEnabled(span is not None)
        self.save_reduced.setEnabled(span is not None)
        if span is None:
            self.raw_title.setText(
                "No commit is listed. Edit or import something, or clear the filters."
            )
            self.raw.show_operations(lambda _: [])
        else:
            which = (
                f"commits {span.first} to {span.last}"
                if span.last > span.first
                else f"commit {span.last}"
            )
            about = " on this entity" * bool(span.entity)
            self.raw_title.setText(
                f"{counted(ranges.count(store, span), 'operation')}{about} in {which}"
            )
            self.raw.show_operations(
                lambda n: ranges.spelled(store, list(islice(ranges.raw(store, span), n)))
            )
        self._reduce_soon()

    def stop(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()
        self._job = None

    def _reduce_soon(self) -> None:
        self.stop()
        self.reduced.show_operations(lambda _: [])
        self.reduced_title.setText("Reducing…" if self.span else "")
        if self.span:
            self._timer.start()

    def _advance(self) -> None:
        store, span, net = self._session.store, self.span, self.net.isChecked()
        if span and self._job is None:
            self._job = Job(
                with_store(store.path, lambda own, step: ranges.reduced(own, span, net, step))
            )
        elif self._job and self._job.finished:
            self._timer.stop()
            with self._session.reporting():
                entries = self._job.result()
                self.reduced_title.setText(f"{len(entries):,} when reduced")
                self.reduced.show_operations(lambda n: ranges.spelled(store, entries[:n]))

    def _save(self, reduced: bool) -> None:
        session, span, net = self._session, self.span, self.net.isChecked()
        if span is None:
            return
        start = session.store.path.with_name(f"commits-{span.first}-{span.last}.rdfp")
        path = forms.choose_target(self, "Save as an RDF Patch", start, "RDF Patch (*.rdfp)")

        def work(store: Store, progress: Progress) -> None:
            assert path is not None
            entries = (
                ranges.reduced(store, span, net, progress) if reduced else ranges.raw(store, span)
            )
            operations = ranges.spelled(store, list(entries))
            progress(0.6, "Writing")
            write_text(path, write_patch(operations, dimensions=store.catalog.dimensions()))

        if path:
            saved = partial(session.told.emit, f"Saved {path}")
            Task(
                self,
                "Saving",
                with_store(session.store.path, work),
                lambda _: saved(),
                session.fail,
            )

"""An open project as the window sees it: the viewed version, the selection, and edits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QTimer, Signal

from evostudio.changes.operations import Operation
from evostudio.errors import EvoStudioError, InputError
from evostudio.gui.imported import ImportedOntologies
from evostudio.ontology.hierarchy import Hierarchy
from evostudio.ontology.labels import Labels
from evostudio.ontology.marks import Marks, other_scheme
from evostudio.ontology.scope import Scope, region_of
from evostudio.rdf.terms import Term, Triple
from evostudio.store.anytime import AnyTime
from evostudio.store.indexing import Tree
from evostudio.store.overlay import WithImports
from evostudio.store.records import Commit, Version
from evostudio.store.sizes import ChangeDays
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import Day, today
from evostudio.time.element import Element, Point

Edit = Callable[[Snapshot], list[Operation]]
_BUSY_SECONDS = 0.25
"""How long the window may stand still for another program's write."""
_POLL_MS = 1000


class View:
    """One snapshot, with what has been worked out about it so far."""

    def __init__(self, snapshot: Snapshot, language: str) -> None:
        self.snapshot = snapshot
        self.labels = Labels(snapshot, language, Labels(AnyTime(snapshot), language))
        self.marks = Marks(snapshot)
        self.trees = {tree: Hierarchy(snapshot, self.labels, tree) for tree in Tree}

    def imported(self, triple: Triple) -> str:
        """The name of the imported ontology that a statement comes from, if it is not our own."""
        return self.snapshot.source(triple) if isinstance(self.snapshot, WithImports) else ""


class Session(QObject):
    moved = Signal()
    """The view is another one: its date, its commit or its content changed."""
    logged = Signal()
    """The log or the catalogue changed. `moved` follows."""
    selected = Signal()
    told = Signal(str)
    failed = Signal(str)

    def __init__(self, store: Store, language: str = "en") -> None:
        super().__init__()
        self.store, self.language = store, language
        store.connection.wait_at_most(_BUSY_SECONDS)
        self.point: Point = ()
        self.as_of: int | None = None
        self.scope: Scope | Element = Scope.FROM_DATE
        self.entity: Term | None = None
        self._days = ChangeDays(store.connection, store.times)
        self._trail: list[Term] = []
        self._step = -1
        self.imports = ImportedOntologies(self, store)
        self.imports.loaded.connect(self._look_again)
        self.reload()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._notice_outside_changes)
        self._poll.start()

    def close(self) -> None:
        self._poll.stop()
        self.imports.close()
        self.store.close()

    @property
    def editable(self) -> bool:
        return self.as_of is None

    @property
    def region(self) -> Element:
        """Where an edit applies unless its form says otherwise."""
        return region_of(self.scope, self.view.snapshot)

    def reload(self) -> None:
        catalog = self.store.catalog
        self._seen = self.store.connection.outside_version()
        self.head = self.store.log.head()
        self.dimensions = catalog.dimensions()
        self.point = catalog.completed(self.point)
        self.spans = [self._span(dimension) for dimension in range(len(self.dimensions))]
        self._look()
        self.logged.emit()
        self.moved.emit()

    def change_days(self, dimension: int) -> list[Day]:
        return self._days.along(dimension)

    def go_to(self, point: Point, as_of: int | None) -> None:
        as_of = None if as_of is None or as_of >= self.head else as_of
        if (point, as_of) != (self.point, self.as_of):
            self.point, self.as_of = point, as_of
            self._look_again()

    def go_to_day(self, day: Day, dimension: int = 0) -> None:
        self.go_to((*self.point[:dimension], day, *self.point[dimension + 1 :]), self.as_of)

    def select(self, entity: Term | None) -> None:
        if entity and self._trail[self._step : self._step + 1] != [entity]:
            self._trail[self._step + 1 :] = [entity]
            self._step += 1
        self.entity = entity
        self.selected.emit()

    def can_retrace(self, steps: int) -> bool:
        return 0 <= self._step + steps < len(self._trail)

    def retrace(self, steps: int) -> None:
        """Go back, or forward again, through the entities that were selected."""
        if self.can_retrace(steps):
            self._step += steps
            self.select(self._trail[self._step])

    def set_language(self, language: str) -> None:
        self.language = language
        self.reload()

    def apply(self, edit: Edit, message: str) -> Commit | None:
        """Work out an edit and commit it, with no other program's commit in between."""
        self.require_latest()
        with self.store.transaction():
            snapshot = Snapshot(self.store, Version(self.point, self.store.log.head()))
            commit = self.store.edit(edit(snapshot), message)
        self.committed(commit)
        return commit

    def committed(self, commit: Commit | None) -> None:
        self.reload()
        self.told.emit(commit.message if commit else "Nothing changed")

    def require_latest(self) -> None:
        if not self.editable:
            raise InputError("a past commit is read-only; go back to the latest to edit")

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show an expected error in the window, for a gesture that has no form to show it in."""
        try:
            yield
        except EvoStudioError as error:
            self.fail(error)

    def fail(self, error: EvoStudioError) -> None:
        self.failed.emit(str(error))

    def _look(self) -> None:
        version = Version(self.point, self.head if self.as_of is None else self.as_of)
        self.view = View(self.imports.under(Snapshot(self.store, version)), self.language)
        if self.entity and not any(self.view.snapshot.triples(self.entity)):
            twin = other_scheme(self.entity)
            self.entity = twin if any(self.view.snapshot.triples(twin)) else self.entity

    def _look_again(self) -> None:
        self._look()
        self.moved.emit()

    def _span(self, dimension: int) -> tuple[Day, Day]:
        """The stretch of time that is worth showing, with a margin."""
        changes = self.change_days(dimension)
        days = [*changes[:1], *changes[-1:], today()]
        days += [release.day for release in self.store.catalog.releases() if not dimension]
        margin = max((max(days) - min(days)) // 40, 60)
        return min(days) - margin, max(days) + margin

    def _notice_outside_changes(self) -> None:
        with self.reporting():
            if self.store.connection.outside_version() != self._seen:
                self.reload()

"""The imported ontologies of the viewed date, read in the background into a scratch store."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QObject, QTimer, Signal

from evostudio.errors import EvoStudioError
from evostudio.gui.tasks import Job
from evostudio.progress import Progress
from evostudio.releases import owl_imports
from evostudio.releases.owl_imports import Import
from evostudio.store.overlay import WithImports
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store

_Key = tuple[tuple[str, ...], tuple[tuple[str, Path], ...]]
"""The declared imports, and where the project says that they are."""


class ImportedOntologies(QObject):
    loaded = Signal()

    def __init__(self, parent: QObject, store: Store) -> None:
        super().__init__(parent)
        self._store = store
        self.current: list[Import] | None = []
        """Those of the latest snapshot given to `under`; `None` while they are being read."""
        self._known: dict[_Key, tuple[list[Import], Store | None]] = {}
        self._retired: list[Store] = []
        self._scratch: TemporaryDirectory[str] | None = None
        self._job: tuple[_Key, Path, Job[list[Import]]] | None = None
        self._started = 0
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._collect)

    def under(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot with its imports, if they have been read. If not, `loaded` follows."""
        addresses = owl_imports.declared(snapshot)
        key = addresses, tuple(owl_imports.locations(self._store).items())
        self.current, store = self._known.get(key, (None, None)) if addresses else ([], None)
        if self.current is None and not self._job:
            self._start(key)
        return WithImports(snapshot, Snapshot(store)) if store else snapshot

    def read_again(self) -> None:
        self._retired += [store for _, store in self._known.values() if store]
        self._known.clear()
        self.loaded.emit()

    def close(self) -> None:
        self._timer.stop()
        if self._job:
            self._job[2].stop()
        for store in [*self._retired, *(store for _, store in self._known.values() if store)]:
            store.close()
        if self._scratch:
            self._scratch.cleanup()

    def _start(self, key: _Key) -> None:
        self._scratch = self._scratch or TemporaryDirectory(prefix="evostudio-")
        self._started += 1
        path, folder = Path(self._scratch.name) / f"{self._started}.evo", self._store.path.parent

        def work(progress: Progress) -> list[Import]:
            closure = owl_imports.read_closure(key[0], dict(key[1]), folder, progress)
            if closure.graphs:
                owl_imports.index_closure(closure, path, progress)
            return closure.imports

        self._job = key, path, Job(work)
        self._timer.start()

    def _collect(self) -> None:
        if not self._job or not self._job[2].finished:
            return
        (key, path, job), self._job = self._job, None
        self._timer.stop()
        try:
            self._known[key] = job.result(), Store(path) if path.exists() else None
        except EvoStudioError as error:
            self._known[key] = [Import(address, None, 0, str(error)) for address in key[0]], None
        self.loaded.emit()

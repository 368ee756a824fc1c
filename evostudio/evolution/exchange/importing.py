"""Load an evolution graph from RDF."""

from __future__ import annotations

from pathlib import Path

from evostudio.errors import InputError
from evostudio.progress import Progress, collector_paused, portion, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.reader import read_file
from evostudio.releases.evolution_rdf import lift
from evostudio.releases.importing import Outcome
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.wording import counted


def load_rdf(
    store: Store, path: Path, base: str | None, message: str | None, progress: Progress = silent
) -> Outcome:
    """Take a file's edges, lifespans and labels, in one commit."""
    with store.transaction(), collector_paused():
        store.catalog.adopt_base(base)
        document = read_file(path, base or store.catalog.base(), portion(progress, 0, 0.4))
        try:
            lifted = lift(document.triples)
            if not lifted.edges and not lifted.lifespans:
                raise InputError("it holds no evolution edges or lifespans")
            operations = lifted.operations() + lifted.labelling(Snapshot(store))
            commit = store.edit(operations, message or f"Import {path.name}")
        except InputError as error:
            raise error.within(path) from error
        if commit:
            store.catalog.add_prefixes(document.prefixes, commit.number)
    notes = list(document.notes)
    if others := sum(triple[1] != v.LABEL for triple in lifted.rest):
        notes.append(f"{counted(others, 'other triple')} left out; “import --add” takes those too.")
    return Outcome([commit] if commit else [], [f"{path.name}: {note}" for note in notes])

"""The interface that scripts and the command line share. `docs/python.md` is its manual."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from evostudio.api.axioms import Axioms
from evostudio.api.comparing import Comparing
from evostudio.api.core import File
from evostudio.api.editing import Editing
from evostudio.api.evolution_files import EvolutionFiles
from evostudio.api.evolving import Evolving
from evostudio.api.history import History
from evostudio.api.importing import Importing
from evostudio.api.ontology import Ontology
from evostudio.api.patches import Patches
from evostudio.api.publishing import Publishing
from evostudio.api.querying import Querying
from evostudio.api.reading import Reading
from evostudio.api.refactoring import Refactoring
from evostudio.api.safety import Safety
from evostudio.examples import load_example
from evostudio.store.store import creating


class Project(
    Importing,
    Reading,
    Editing,
    Axioms,
    History,
    Comparing,
    Patches,
    Evolving,
    EvolutionFiles,
    Querying,
    Ontology,
    Refactoring,
    Publishing,
    Safety,
):
    """An open `.evo` file. Every change is saved at once. Use it from one thread."""

    @classmethod
    def create(
        cls,
        path: File,
        *,
        dimensions: Sequence[str] = (),
        base: str | None = None,
        example: str | None = None,
    ) -> Project:
        """Make a new project. `dimensions` are added after `valid`."""
        names = [dimensions] if isinstance(dimensions, str) else dimensions
        with creating(Path(path), names, base) as store:
            if example is not None:
                load_example(store, example)
        return cls(path)

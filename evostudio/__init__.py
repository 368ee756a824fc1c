"""EvoStudio: ontologies that change over time.

The names in `__all__` are the public interface. Modules below this one are internal.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from evostudio.errors import Cancelled, ConflictError, EvoStudioError, InputError, ProjectError

if TYPE_CHECKING:
    from evostudio.api.editing import Period, Run
    from evostudio.api.evolution_files import Proposal
    from evostudio.api.evolving import Finding
    from evostudio.api.importing import Release
    from evostudio.api.refactoring import Refactored
    from evostudio.changes.patch_files import Equivalence, Reduction, Witness
    from evostudio.diff.result import Change, Diff
    from evostudio.project import Project
    from evostudio.publishing.publisher import Publication
    from evostudio.publishing.transport import ServerError
    from evostudio.query.results import Result, Row
    from evostudio.query.statements.script import Step
    from evostudio.releases.owl_imports import Import
    from evostudio.steiner.errors import DisconnectedError, TooLargeError
    from evostudio.steiner.forest import steiner_forest
    from evostudio.steiner.solver import Forest
    from evostudio.store.compaction import Compaction
    from evostudio.store.records import Commit
    from evostudio.store.verifying import Verification

__all__ = [
    "Cancelled",
    "Change",
    "Commit",
    "Compaction",
    "ConflictError",
    "Diff",
    "DisconnectedError",
    "Equivalence",
    "EvoStudioError",
    "Finding",
    "Forest",
    "Import",
    "InputError",
    "Period",
    "Project",
    "ProjectError",
    "Proposal",
    "Publication",
    "Reduction",
    "Refactored",
    "Release",
    "Result",
    "Row",
    "Run",
    "ServerError",
    "Step",
    "TooLargeError",
    "Verification",
    "Witness",
    "steiner_forest",
]

# Loaded on first use, so that `import evostudio` stays quick.
_HOMES = {
    "Change": "diff.result",
    "Commit": "store.records",
    "Compaction": "store.compaction",
    "Diff": "diff.result",
    "DisconnectedError": "steiner.errors",
    "Equivalence": "changes.patch_files",
    "Finding": "api.evolving",
    "Forest": "steiner.solver",
    "Import": "releases.owl_imports",
    "Period": "api.editing",
    "Project": "project",
    "Proposal": "api.evolution_files",
    "Publication": "publishing.publisher",
    "Reduction": "changes.patch_files",
    "Refactored": "api.refactoring",
    "Release": "api.importing",
    "Result": "query.results",
    "Row": "query.results",
    "Run": "api.editing",
    "ServerError": "publishing.transport",
    "Step": "query.statements.script",
    "TooLargeError": "steiner.errors",
    "Verification": "store.verifying",
    "Witness": "changes.patch_files",
    "steiner_forest": "steiner.forest",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'evostudio' has no attribute {name!r}")
    return getattr(import_module(f"evostudio.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""EvoStudio: ontologies that change over time.

The names in `__all__` are the public interface. Modules below this one are internal.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from evostudio.errors import Cancelled, ConflictError, EvoStudioError, InputError, ProjectError

if TYPE_CHECKING:
    from evostudio.api.importing import Release
    from evostudio.diff.result import Diff
    from evostudio.project import Project
    from evostudio.store.records import Commit

__all__ = [
    "Cancelled",
    "Commit",
    "ConflictError",
    "Diff",
    "EvoStudioError",
    "InputError",
    "Project",
    "ProjectError",
    "Release",
]

# Loaded on first use, so that `import evostudio` stays quick.
_HOMES = {
    "Commit": "store.records",
    "Diff": "diff.result",
    "Project": "project",
    "Release": "api.importing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'evostudio' has no attribute {name!r}")
    return getattr(import_module(f"evostudio.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

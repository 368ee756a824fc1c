"""The bundled examples, and where the package's resources are."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from evostudio.errors import InputError
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import MANIFEST, read_manifest
from evostudio.store.store import Store

# A wheel carries the resources inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent
RESOURCES = (
    _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"
)


@dataclass(frozen=True)
class Example:
    title: str
    summary: str


EXAMPLES = {
    "vehicles": Example("Vehicles", "Five releases of a small ontology, 2012 to 2024"),
}


def load_example(store: Store, name: str) -> None:
    """Fill a new project."""
    if name not in EXAMPLES:
        raise InputError(f"there is no example “{name}”; choose from {', '.join(EXAMPLES)}")
    author, store.author = store.author, "example"
    import_files(store, read_manifest(RESOURCES / "examples" / name / MANIFEST), Options())
    store.author = author

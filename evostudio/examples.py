"""The bundled examples, and where the package's resources are."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from evostudio.errors import InputError
from evostudio.files.text import read_text
from evostudio.query.saved import save_query
from evostudio.rdf.terms import Term
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import MANIFEST, read_manifest
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.store.versions import instant

# A wheel carries the resources inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).parent
RESOURCES = (
    _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"
)


@dataclass(frozen=True)
class Example:
    """Its folder holds a table of releases, or scripts, or both."""

    title: str
    summary: str
    entity: Term
    """What the window selects on opening it."""
    date: str = "today"
    """The typed date that the window opens on, in every dimension."""
    dimensions: tuple[str, ...] = ()
    """Those after `valid`."""


EXAMPLES = {
    "vehicles": Example(
        "Vehicles",
        "Five releases of a small ontology, 2012 to 2024",
        "<http://example.org/vehicles#Bicycle>",
    ),
    "germany": Example(
        "Germany",
        "A state that is divided and reunified, with its parts",
        "<http://example.org/WestGermany>",
        "1970-01-01",
    ),
    "att": Example("AT&T", "Nine laboratories, and who inherited what", "<http://example.org/e1>"),
    "biotech": Example(
        "Biotechnology", "Fields of study that evolve without dates", "<http://example.org/Biotech>"
    ),
    "law": Example(
        "Law",
        "An invented statute: when it was in force, applied and recorded",
        "<http://example.org/law#SmallVessel>",
        "2016-06-01",
        ("efficacy",),
    ),
}


def load_example(store: Store, name: str) -> None:
    """Fill a new project."""
    if name not in EXAMPLES:
        raise InputError(f"there is no example “{name}”; choose from {', '.join(EXAMPLES)}")
    _add_dimensions(store, name)
    folder = RESOURCES / "examples" / name
    author, store.author = store.author, "example"
    if (folder / MANIFEST).exists():
        import_files(store, read_manifest(folder / MANIFEST), Options())
    for path in sorted(folder.glob("*.evoql")):
        _run(store, path)
    store.author = author
    for title, text in tomllib.loads(read_text(folder / "queries.toml")).items():
        save_query(store, title, text.strip())


def _add_dimensions(store: Store, name: str) -> None:
    """A script names dimensions by position, so the example's own must come first."""
    needed, present = EXAMPLES[name].dimensions, store.catalog.dimensions()[1:]
    if any(a != b for a, b in zip(needed, present, strict=False)):
        raise InputError(f"the example {name} needs {', '.join(needed)} before other dimensions")
    for dimension in needed[len(present) :]:
        store.catalog.add_dimension(dimension)


def _run(store: Store, path: Path) -> None:
    """The first line, a comment, is the message. A name that is a date back-dates the commit."""
    from evostudio.query.statements.script import commit_plan, plan_script

    text = read_text(path)
    message = text.partition("\n")[0].lstrip("# ")
    recorded = instant(path.stem) if re.fullmatch(r"\d{4}-\d\d-\d\d", path.stem) else None
    with store.transaction():
        commit_plan(store, plan_script(Snapshot(store), text), message, recorded)

"""Find the local files of `owl:imports`. They are read but never logged, and never fetched."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urljoin, urlsplit
from xml.etree import ElementTree

from evostudio.changes.evolution import is_reserved
from evostudio.changes.operations import additions
from evostudio.errors import InputError
from evostudio.files.text import read_text
from evostudio.progress import Progress, portion, silent
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.reader import read_file
from evostudio.rdf.terms import Triple, iri, is_iri
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store, creating

CATALOG = "catalog-v001.xml"
_SECTION = "imports"
_BASE = "{http://www.w3.org/XML/1998/namespace}base"


@dataclass(frozen=True)
class Import:
    """An imported ontology. `problem` says why it could not be read, if it could not."""

    iri: str
    file: Path | None
    triples: int
    problem: str = ""
    through: str = ""
    """The ontology that imports it, if that is not the project's own."""


@dataclass
class Closure:
    imports: list[Import] = field(default_factory=list)
    graphs: dict[str, list[Triple]] = field(default_factory=dict)


def declared(snapshot: Snapshot) -> tuple[str, ...]:
    return tuple(sorted({o[1:-1] for _, _, o in snapshot.triples(p=v.IMPORTS) if is_iri(o)}))


def locations(store: Store) -> dict[str, Path]:
    folder = store.path.resolve().parent
    return {address: folder / name for address, name in store.catalog.section(_SECTION).items()}


def locate(store: Store, address: str, file: Path | None) -> None:
    """Say where an ontology is, relative to the project, so that the two can move together."""
    iri(address)
    if file is None:
        store.catalog.unset(_SECTION, address)
        return
    if not file.is_file():
        raise InputError("there is no such file", file)
    name = file.resolve()
    with suppress(ValueError):  # On another drive.
        name = Path(os.path.relpath(name, store.path.resolve().parent))
    store.catalog.set(_SECTION, address, name.as_posix())


def adopt_catalog(store: Store, folder: Path) -> list[str]:
    """Remember what the folder's catalog lists and is not located yet. Returns notes."""
    try:
        listed, known = _catalog(folder), locations(store)
    except InputError as error:
        return [f"Its imports stay unresolved: {error}"]
    for address, file in listed.items():
        if file.is_file() and not (address in known and known[address].is_file()):
            with suppress(InputError):  # Protégé lists some entries under names that are no IRIs.
                locate(store, address, file)
    return []


def read_closure(
    addresses: Iterable[str], known: Mapping[str, Path], folder: Path, progress: Progress = silent
) -> Closure:
    """Those ontologies and all that they import. Catalogs in `folder` and beside them count too."""
    closure, files = Closure(), _quietly(folder) | dict(known)
    through = dict.fromkeys(addresses, "")
    for address in (work := list(through)):
        file = files.get(address)
        try:
            if file is None:
                raise InputError(f"no {CATALOG} lists it; choose its file")
            triples = read_file(file, address, portion(progress, 0, 0, file.name)).triples
        except InputError as error:
            closure.imports.append(Import(address, file, 0, str(error), through[address]))
            continue
        closure.imports.append(Import(address, file, len(triples), "", through[address]))
        closure.graphs[address] = [t for t in blanks.canonical(triples) if not is_reserved(t[1])]
        files = _quietly(file.parent) | files
        further = sorted(
            {o[1:-1] for _, p, o in triples if p == v.IMPORTS and is_iri(o)} - {*through}
        )
        through |= dict.fromkeys(further, address)
        work += further
    return closure


def index_closure(closure: Closure, path: Path, progress: Progress = silent) -> None:
    """Make the store that `WithImports` lays under a project."""
    with creating(path) as store:
        for address, triples in closure.graphs.items():
            store.commit(additions(triples), address, progress=progress)


def _quietly(folder: Path) -> dict[str, Path]:
    with suppress(InputError):
        return _catalog(folder)
    return {}


def _catalog(folder: Path) -> dict[str, Path]:
    path = folder.resolve() / CATALOG
    if not path.is_file():
        return {}
    try:
        root = ElementTree.fromstring(read_text(path).lstrip())
    except ElementTree.ParseError as error:
        raise InputError(str(error).partition(":")[0], path, error.position[0]) from error
    return dict(_entries(root, path.as_uri()))


def _entries(root: ElementTree.Element, base: str) -> Iterator[tuple[str, Path]]:
    from urllib.request import url2pathname  # Slow to load, and seldom needed.

    work = [(root, base)]
    for element, outer in work:
        with suppress(ValueError):  # An entry that is no URL names no file.
            base = urljoin(outer, element.get(_BASE, ""))
            work += [(child, base) for child in element]
            name, target = element.get("name"), urlsplit(urljoin(base, element.get("uri", "")))
            local = target.scheme == "file" and target.netloc in ("", "localhost")
            if name and local and element.tag.rpartition("}")[2] == "uri":
                yield name, Path(url2pathname(target.path))

"""Which files to import, and under which dates and tags."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from os.path import commonprefix
from pathlib import Path
from unicodedata import normalize

from evostudio.errors import InputError
from evostudio.files.table import read_table
from evostudio.progress import Progress, portion, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.reader import read_file
from evostudio.rdf.terms import Triple, is_literal, split_literal
from evostudio.releases.dates import table_day
from evostudio.time.days import Day, parse_day

MANIFEST = "releases.csv"
SUFFIXES = (
    *(".ttl", ".owl", ".rdf", ".rdfs", ".xml", ".nt", ".nq", ".trig", ".jsonld", ".json"),
    *(".owx", ".ofn", ".omn", ".obo"),
)

_DATE = re.compile(r"(?<!\d)((?:1[6-9]|2[01])\d\d)([-_./]?)(\d\d)\2(\d\d)(?!\d)")
_MONTH = re.compile(r"(?<![\d.])(?:19|20)\d\d(?:-\d\d)?(?![\d.]\d|\d)")
_METADATA = v.terms("owl:versionIRI owl:versionInfo dct:modified dct:issued dc:date dct:date")
_VERSION_INFO = v.term("owl:versionInfo")
_HEADERS = (v.ONTOLOGY, v.term("skos:ConceptScheme"))


@dataclass(frozen=True)
class Source:
    """A file to import. `basis` says where a proposed date came from."""

    path: Path
    day: Day | None = None
    tag: str | None = None
    basis: str = ""


def read_manifest(path: Path) -> list[Source]:
    """The rows of a `file,version,date` table, oldest first. Its files are relative to it."""
    sources = []
    lines: dict[str, int] = {}
    for row in read_table(path, ("file", "version", "date")):
        name, tag, date = row.cells["file"], row.cells["version"], row.cells["date"]
        try:
            if tag and lines.setdefault(tag, row.line) != row.line:
                raise InputError(f"the version {tag} is on line {lines[tag]} too")
            file = _listed_file(path.parent, name)
            sources.append(Source(file, table_day(date), normalize("NFC", tag) or None, path.name))
        except InputError as error:
            raise error.within(path, row.line) from error
    if not sources:
        raise InputError("the table lists no releases", path)
    days = [source.day or 0 for source in sources]
    # In a table that runs backwards, the later of two releases of one day is the upper row.
    backwards = days[0] > days[-1] and days == sorted(days, reverse=True)
    return oldest_first(sources[::-1] if backwards else sources)


def oldest_first(sources: Sequence[Source]) -> list[Source]:
    """In this order each commit holds what its release changed, and not the whole file."""
    return sorted(sources, key=lambda source: (source.day is None, source.day))


def ontology_files(folder: Path) -> list[Path]:
    """The ontology files in a folder, or failing that in its subfolders."""
    for pattern in ("*", "*/*"):
        found = [
            path
            for path in folder.glob(pattern)
            if path.name.lower().removesuffix(".gz").endswith(SUFFIXES)
            and not path.name.startswith((".", "catalog-v"))
            and path.is_file()
        ]
        if found:
            return sorted(found, key=_natural)
    raise InputError("the folder holds no ontology files", folder)


def propose(paths: Sequence[Path], progress: Progress = silent) -> list[Source]:
    """Dates and tags for files or a folder. A manifest beside the files knows best."""
    if len(paths) == 1 and paths[0].suffix.lower() == ".csv":
        return read_manifest(paths[0])
    if len(paths) == 1 and (paths[0] / MANIFEST).is_file():
        return read_manifest(paths[0] / MANIFEST)
    files = [file for path in paths for file in (ontology_files(path) if path.is_dir() else [path])]
    listed = _listed_beside(files)
    sources = []
    for index, (path, stem) in enumerate(zip(files, _distinctive(files), strict=True)):
        step = portion(progress, index / len(files), (index + 1) / len(files), path.name)
        source = listed.get(path) or proposal(path, read_file(path, progress=step).triples, stem)
        sources.append(source)
    tags = [source.tag for source in sources]
    if len(set(tags)) < len(tags):
        sources = [replace(s, tag=t) for s, t in zip(sources, _distinctive(files), strict=True)]
    return oldest_first(sources)


def _listed_beside(files: list[Path]) -> dict[Path, Source]:
    found: dict[Path, Source] = {}
    for folder in {file.parent for file in files}:
        with suppress(InputError):  # Nobody asked for this table, so its faults do not matter.
            found |= {source.path: source for source in read_manifest(folder / MANIFEST)}
    return found


def _listed_file(folder: Path, name: str) -> Path:
    """Systems differ in their separator, and in whether they store an accent with its letter."""
    for spelling in (name, normalize("NFC", name), normalize("NFD", name)):
        file = folder / spelling.replace("\\", "/")
        with suppress(OSError):
            if file.is_file():
                return file
    raise InputError(f"there is no file “{name}”")


def proposal(path: Path, triples: list[Triple], stem: str | None = None) -> Source:
    """The date and tag that a file gives itself."""
    headers = {s for s, p, o in triples if p == v.TYPE and o in _HEADERS}
    facts = sorted(
        (_METADATA.index(p), split_literal(o).text if is_literal(o) else o)
        for s, p, o in triples
        if s in headers and p in _METADATA
    )
    if len(headers) > 1:  # A merged file carries the headers of its modules, none of them its own.
        facts = []
    clues = [(text, "version IRI" if rank == 0 else "metadata") for rank, text in facts]
    clues += [(path.name, "file name"), (path.parent.name, "folder name")]
    dates = [(day, basis) for text, basis in clues for day in _days_in(text)]
    dates += [(day, "file name") for day in _days_in(path.name, whole=False)]
    # Publishers forget to update a version IRI, so a date that more clues agree on beats it.
    days = [day for day, _ in dates]
    day, basis = max(dates, key=lambda date: days.count(date[0]), default=(None, ""))
    versions = [text for rank, text in facts if _METADATA[rank] == _VERSION_INFO]
    tag = next((text for text in versions if re.fullmatch(r"\S{1,24}", text)), stem)
    return Source(path, day, tag, basis)


def _days_in(text: str, whole: bool = True) -> Iterator[Day]:
    if whole:
        spelled = [f"{year}-{month}-{day}" for year, _, month, day in _DATE.findall(text)]
    else:
        spelled = [] if _DATE.search(text) else _MONTH.findall(text)
    for date in spelled:
        with suppress(InputError):
            yield parse_day(date)


def _distinctive(files: list[Path]) -> list[str | None]:
    """What tells each file's name from the others, such as a version number."""
    names = [Path(file.name.removesuffix(".gz")).stem for file in files]
    if len(set(names)) < len(names):
        names = [file.parent.name for file in files]
    shared = re.sub(r"\d.*", "", commonprefix(names))  # noqa: RUF071 (names, not paths)
    found = [name.removeprefix(shared) or None for name in names]
    return found if len(set(found)) == len(found) else [None] * len(files)


def _natural(path: Path) -> list[str]:
    return [part.zfill(12) for part in re.split(r"(\d+)", str(path))]

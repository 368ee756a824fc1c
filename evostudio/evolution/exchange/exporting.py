"""Save the evolution graph, or one lineage, in any of its formats."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path

from evostudio.errors import InputError
from evostudio.evolution.graph import Evolution, bounds
from evostudio.evolution.tables.layout import Namer, absolute
from evostudio.evolution.tables.writing import concepts_table, events_table, losses
from evostudio.files.atomic import encoded_for, is_database, replacing, write_text
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.rdf import writers
from evostudio.rdf.plain_xml import NOT_XML
from evostudio.rdf.terms import Term
from evostudio.releases.evolution_rdf import describe
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import Day, format_day

FORMATS = {name: (found.title, found.suffixes) for name, found in writers.FORMATS.items()} | {
    "csv": ("Concepts and events tables", (".csv",)),
    "graphml": ("GraphML", (".graphml",)),
    "svg": ("SVG picture", (".svg",)),
    "png": ("PNG picture", (".png",)),
}
"""Each format's title and suffixes."""


def format_of(path: Path) -> str | None:
    name = path.name.lower().removesuffix(".gz")
    return next((key for key, (_, suffixes) in FORMATS.items() if name.endswith(suffixes)), None)


def files_for(path: Path, format: str) -> list[Path]:
    """The tables of `x.csv` are `x-concepts.csv` and `x-events.csv`, or else in a folder."""
    if format != "csv":
        return [path]
    if path.is_dir():
        return [path / "concepts.csv", path / "events.csv"]
    packed = path.suffix.lower() == ".gz"
    stem, ending = (Path(path.stem).stem, ".csv.gz") if packed else (path.stem, ".csv")
    return [path.with_name(f"{stem}-{table}{ending}") for table in ("concepts", "events")]


def export(
    snapshot: Snapshot,
    concept: Term | None,
    path: Path,
    format: str | None = None,
    base: str | None = None,
) -> tuple[list[Path], list[str]]:
    """Returns the files written, and notes on what they leave out.

    With `base`, the tables hold ids under it instead of IRIs.
    """
    format = format or ("csv" if path.is_dir() else format_of(path))
    if format is None or format not in FORMATS:
        raise InputError(f"choose a format or a file ending: {', '.join(FORMATS)}", path)
    files = files_for(path, format)
    for file in files:
        if file.is_dir() or (file.is_file() and is_database(file)):
            raise InputError("is a folder, a project or a database; choose another name", file)
    if format in ("svg", "png"):
        from evostudio.evolution.picture import save_picture

        if path.suffix.lower() != f".{format}":
            raise InputError(f"the picture's name must end in .{format}", path)
        notice = save_picture(snapshot, concept, path)
        return files, [f"{notice}."] if notice else []
    graph = _Graph(snapshot, concept)
    if format == "csv":
        with ExitStack() as both:  # Neither table is replaced unless both can be written.
            for file, text in zip(files, graph.tables(base), strict=True):
                both.enter_context(replacing(file)).write_bytes(encoded_for(file, text))
        return files, graph.losses()
    write_text(path, graph.graphml() if format == "graphml" else graph.rdf(format))
    return files, []


class _Graph:
    def __init__(self, snapshot: Snapshot, concept: Term | None) -> None:
        self._snapshot, self._evolution = snapshot, Evolution(snapshot)
        self._concepts, self._edges = self._evolution.portion(concept)
        self._labels = Labels(AnyTime(snapshot))
        self._labels.load(self._concepts)

    def rdf(self, format: str) -> str:
        lifespans = {c: time for c in self._concepts if (time := self._evolution.declared(c))}
        triples = [(c, v.LABEL, text) for c in self._concepts if (text := self._labels.literal(c))]
        triples += describe(self._edges, lifespans)
        return writers.serialize(triples, self._snapshot.prefixes.declared, format)

    def tables(self, base: str | None) -> tuple[str, str]:
        def label(concept: Term) -> str:
            return self._labels(concept) if self._labels.literal(concept) else ""

        name = Namer(base, self._snapshot.prefixes).text if base else absolute
        concepts = concepts_table(self._evolution, self._concepts, name, label)
        return concepts, events_table(self._edges, name)

    def losses(self) -> list[str]:
        return list(losses(self._evolution, self._concepts, self._labels))

    def graphml(self) -> str:
        import networkx as nx

        graph = nx.MultiDiGraph()
        for concept in self._concepts:
            start, end = bounds(self._evolution.lifespan(concept))
            label = NOT_XML.sub("\ufffd", self._labels(concept))
            graph.add_node(concept[1:-1], label=label, **_dates(start=start, end=end))
        for number, edge in enumerate(self._edges):
            ends, date = (edge.source[1:-1], edge.target[1:-1]), self._evolution.day(edge)
            facts = {"term": edge.kind.value, "weight": float(edge.weight), **_dates(date=date)}
            graph.add_edge(*ends, key=f"e{number}", **facts)
        return "\n".join(
            ['<?xml version="1.0" encoding="UTF-8"?>', *nx.generate_graphml(graph), ""]
        )


def _dates(**days: Day | None) -> dict[str, str]:
    return {name: format_day(day) for name, day in days.items() if day is not None}

"""What the readers of all syntaxes share: their settings, and the gathering of triples."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import IO, cast

import pyoxigraph as ox

from evostudio.progress import Progress
from evostudio.rdf.feeds import Feed
from evostudio.rdf.lines import LineCache, Terms
from evostudio.rdf.terms import Triple

_CHUNK = 20_000


@dataclass
class Document:
    """A file's distinct triples, its prefixes, and notes on whatever it holds beyond those."""

    triples: list[Triple] = field(default_factory=list)
    prefixes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Reading:
    """What the reader of every syntax needs besides the text."""

    base: str
    progress: Progress
    cache: LineCache | None

    def parse(self, source: Feed, syntax: ox.RdfFormat, lenient: bool = False) -> ox.QuadParser:
        return ox.parse(cast(IO[bytes], source), syntax, base_iri=self.base, lenient=lenient)

    def read(self, source: Feed, syntax: ox.RdfFormat) -> Document:
        """Parse all of `source`. A `SyntaxError` is left to the caller."""
        parser = self.parse(source, syntax)
        document = self.collect(parser, source)
        document.prefixes = dict(sorted(parser.prefixes.items()))
        return document

    def collect(self, quads: Iterator[ox.Quad], source: Feed) -> Document:
        """Gather quads as triples. Oxigraph spells them in bulk far faster than term by term."""
        convert = Terms().triples if self.cache is None else self.cache.triples
        triples: dict[Triple, None] = {}
        graphs: set[str] = set()
        while chunk := list(islice(quads, _CHUNK)):
            try:
                data = ox.serialize(chunk, format=ox.RdfFormat.N_TRIPLES)
            except (ValueError, OSError):  # N-Triples cannot hold a graph name.
                graphs.update(str(quad.graph_name) for quad in chunk)
                data = ox.serialize([quad.triple for quad in chunk], format=ox.RdfFormat.N_TRIPLES)
            triples.update(dict.fromkeys(convert((data or b"").splitlines())))
            self.progress(source.fraction, "Reading")
        document = Document(list(triples))
        if named := sorted(graphs - {"DEFAULT"}):
            listed = ", ".join(named[:3]) + (f" and {len(named) - 3} more" if named[3:] else "")
            document.notes.append(f"All graphs were merged into one; not kept: the names {listed}.")
        return document

    def trim_cache(self, document: Document) -> None:
        if self.cache is not None:
            self.cache.trim(len(document.triples))

"""Write triples so that the same graph and prefixes always give the same bytes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from evostudio.errors import InputError
from evostudio.progress import collector_paused
from evostudio.rdf.blanks import canonical
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Triple
from evostudio.rdf.writers import json_ld, rdf_xml, turtle


@dataclass(frozen=True)
class Format:
    title: str
    suffixes: tuple[str, ...]
    write: Callable[[list[Triple], Prefixes], str]


def _n_triples(triples: list[Triple], prefixes: Prefixes) -> str:
    return "".join(sorted(f"{s} {p} {o} .\n" for s, p, o in triples))


FORMATS = {
    "ttl": Format("Turtle", (".ttl",), turtle.write),
    "xml": Format("RDF/XML", (".owl", ".rdf", ".xml"), rdf_xml.write),
    "nt": Format("N-Triples", (".nt",), _n_triples),
    "jsonld": Format("JSON-LD", (".jsonld", ".json"), json_ld.write),
}


def serialize(triples: Iterable[Triple], prefixes: Mapping[str, str], format: str) -> str:
    """The text of the graph in one of `FORMATS`."""
    if format not in FORMATS:
        raise InputError(f"“{format}” is not a format; choose from {', '.join(FORMATS)}")
    with collector_paused():
        # A set would scatter neighbouring triples, and every later step would miss the cache.
        return FORMATS[format].write(canonical(dict.fromkeys(triples)), Prefixes(prefixes))

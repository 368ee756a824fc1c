"""Read an ontology file into triples, with every literal spelled as the file has it."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.files.text import line_at, read_text
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf import json_ld, large, limits, plain_xml
from evostudio.rdf.faults import failing_piece, located, one_line
from evostudio.rdf.feeds import bytes_feed, text_feed
from evostudio.rdf.lines import LineCache, NewerRdf
from evostudio.rdf.reading import Document, Reading
from evostudio.rdf.syntax import Syntax, detect
from evostudio.rdf.terms import iri
from evostudio.rdf.vocabulary import DEFAULT_BASE


def read_file(
    path: Path,
    base: str = DEFAULT_BASE,
    progress: Progress = silent,
    cache: LineCache | None = None,
) -> Document:
    """Read any supported syntax. `base` resolves relative IRIs unless the file has its own.

    One `cache` passed for a series of similar files makes the later ones quicker to read.
    """
    iri(base)
    progress(0, "Reading")
    reading = Reading(base, progress, cache)
    if found := large.read(path, reading):
        return found
    notes: list[str] = []
    text = read_text(path, notes)
    try:
        document = _read(text, reading)
    except InputError as error:
        raise error.within(path) from error
    document.notes += notes
    return document


def read_string(text: str, base: str = DEFAULT_BASE, progress: Progress = silent) -> Document:
    """Like `read_file`, for text that is already in memory."""
    return _read(text, Reading(base, progress, None))


def _read(text: str, reading: Reading) -> Document:
    readers = {Syntax.TURTLE: _turtle, Syntax.RDF_XML: _rdf_xml, Syntax.JSON_LD: json_ld.read}
    syntax = detect(text)
    with collector_paused():
        try:
            document = readers.get(syntax, partial(_owl, syntax))(text, reading)
        except NewerRdf as error:
            found = re.search(r"<<|\{\||--(ltr|rtl)|parseType=.Triple|its:dir|@direction", text)
            cause = "triple terms and text directions belong to RDF 1.2, which cannot be read"
            raise InputError(cause, line=line_at(text, found.start()) if found else None) from error
    reading.trim_cache(document)
    return document


def _turtle(text: str, reading: Reading) -> Document:
    """TriG covers Turtle and N-Triples. N-Quads fails at once on a file that is not its own."""
    errors = []
    for syntax in (ox.RdfFormat.N_QUADS, ox.RdfFormat.TRIG):
        if syntax == ox.RdfFormat.TRIG or "<<" in text:  # Only triple terms nest in N-Quads.
            limits.check_turtle(text)
        try:
            return reading.read(text_feed(text), syntax)
        except SyntaxError as error:
            errors.append(error)
    # The parser that got further is the one that understood the file.
    raise located(max(reversed(errors), key=lambda e: (e.lineno or 0, e.offset or 0)), text)


def _rdf_xml(text: str, reading: Reading) -> Document:
    plain = plain_xml.simplify(text)
    try:
        document = reading.read(bytes_feed(plain.data), ox.RdfFormat.RDF_XML)
    except SyntaxError as error:
        index = failing_piece(plain.pieces(), ox.RdfFormat.RDF_XML, reading.base)
        raise InputError(one_line(error.msg), line=plain.lines[index]) from error
    document.prefixes = plain.prefixes
    return document


def _owl(syntax: Syntax, text: str, reading: Reading) -> Document:
    from evostudio.rdf.owl import functional, manchester, obo, owl_xml, to_rdf

    parse = {
        Syntax.OWL_XML: owl_xml.parse,
        Syntax.FUNCTIONAL: functional.parse,
        Syntax.MANCHESTER: manchester.parse,
        Syntax.OBO: obo.parse,
    }[syntax]
    ontology = parse(text, reading.base)
    prefixes = {name: ns for name, ns in sorted(ontology.prefixes.items()) if name != "xml"}
    return Document(to_rdf.to_triples(ontology, reading.progress), prefixes, ontology.notes)

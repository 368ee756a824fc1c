"""Read an ontology file into triples, with every literal spelled as the file has it."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import IO, Any, cast

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.files.text import line_at, read_text
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf import plain_xml
from evostudio.rdf.syntax import Syntax, detect
from evostudio.rdf.terms import Term, Triple, iri, literal, with_usual_case
from evostudio.rdf.vocabulary import DEFAULT_BASE

_CHUNK = 20_000
_PLACE = re.compile(r"^Parser error (?:at|between) line \d+[^:]*: ")


@dataclass
class Document:
    """A file's distinct triples, its prefixes, and notes on whatever it holds beyond those."""

    triples: list[Triple] = field(default_factory=list)
    prefixes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def read_file(path: Path, base: str = DEFAULT_BASE, progress: Progress = silent) -> Document:
    """Read any supported syntax. `base` resolves relative IRIs unless the file has its own."""
    iri(base)
    progress(0, "Reading")
    text = read_text(path)
    try:
        return read_string(text, base, progress)
    except InputError as error:
        raise error.within(path) from error


def read_string(text: str, base: str = DEFAULT_BASE, progress: Progress = silent) -> Document:
    """Like `read_file`, for text that is already in memory."""
    readers = {Syntax.TURTLE: _turtle, Syntax.RDF_XML: _rdf_xml, Syntax.JSON_LD: _json_ld}
    with collector_paused():
        try:
            return readers[detect(text)](text, base, progress)
        except _NewerRdf as error:
            found = re.search(r"<<|\{\||--(ltr|rtl)|parseType=.Triple|its:dir|@direction", text)
            cause = "triple terms and text directions belong to RDF 1.2, which cannot be read"
            raise InputError(cause, line=line_at(text, found.start()) if found else None) from error


class _NewerRdf(Exception):
    pass


class _Terms(dict[str, Term]):
    """One shared string for each distinct term."""

    def __missing__(self, text: str) -> Term:
        term = text
        if text[0] == '"' and text[-1] not in '">':
            if text.endswith(("--ltr", "--rtl")):
                raise _NewerRdf
            term = with_usual_case(text.removesuffix(f"@{plain_xml.NO_LANGUAGE}"))
        elif text.startswith("<<"):
            raise _NewerRdf
        self[text] = term
        return term


class _Source(io.BytesIO):
    def fraction(self) -> float:
        return self.tell() / max(1, self.getbuffer().nbytes)


def _collect(quads: Iterator[ox.Quad], source: _Source, progress: Progress) -> Document:
    """Gather quads as triples. Oxigraph spells them in bulk far faster than term by term."""
    terms = _Terms()
    triples: dict[Triple, None] = {}
    graphs: set[str] = set()
    while chunk := list(islice(quads, _CHUNK)):
        try:
            data = ox.serialize(chunk, format=ox.RdfFormat.N_TRIPLES)
        except (ValueError, OSError):  # N-Triples cannot hold a graph name.
            graphs.update(str(quad.graph_name) for quad in chunk)
            data = ox.serialize([quad.triple for quad in chunk], format=ox.RdfFormat.N_TRIPLES)
        for line in (data or b"").decode().split(" .\n")[:-1]:
            s, p, o = line.split(" ", 2)
            triples[terms[s], terms[p], terms[o]] = None
        progress(source.fraction(), "Reading")
    document = Document(list(triples))
    if named := sorted(graphs - {"DEFAULT"}):
        listed = ", ".join(named[:3]) + (f" and {len(named) - 3} more" if named[3:] else "")
        document.notes.append(f"All graphs were merged into one; not kept: the names {listed}.")
    return document


def _turtle(text: str, base: str, progress: Progress) -> Document:
    """TriG covers Turtle and N-Triples. N-Quads fails at once on a file that is not its own."""
    data, errors = text.encode(), []
    for syntax in (ox.RdfFormat.N_QUADS, ox.RdfFormat.TRIG):
        source = _Source(data)
        parser = ox.parse(source, syntax, base_iri=base)
        try:
            document = _collect(parser, source, progress)
        except SyntaxError as error:
            errors.append(error)
        else:
            document.prefixes = dict(sorted(parser.prefixes.items()))
            return document
    # The parser that got further is the one that understood the file.
    raise _located(max(reversed(errors), key=lambda e: (e.lineno or 0, e.offset or 0)))


def _rdf_xml(text: str, base: str, progress: Progress) -> Document:
    plain = plain_xml.simplify(text)
    source = _Source("".join(plain.pieces).encode())
    try:
        document = _collect(ox.parse(source, ox.RdfFormat.RDF_XML, base_iri=base), source, progress)
    except SyntaxError as error:
        index = _failing_piece(plain.pieces, ox.RdfFormat.RDF_XML, base)
        raise InputError(error.msg, line=plain.lines[index]) from error
    document.prefixes = plain.prefixes
    return document


def _json_ld(text: str, base: str, progress: Progress) -> Document:
    source = _Source(text.encode())
    # Strict parsing drops a statement with a bad IRI or language in silence.
    parser = ox.parse(source, ox.RdfFormat.JSON_LD, base_iri=base, lenient=True)
    unmapped: set[str] = set()
    try:
        document = _collect(_checked(parser, unmapped, text), source, progress)
    except SyntaxError as error:
        raise _json_error(error, text, base) from error
    if not document.triples and '"@' not in text and json.loads(text):
        raise InputError("this is JSON, but not JSON-LD: it has no @context", line=1)
    if unmapped:
        document.notes.append(f"Keys with no IRI were left out: {', '.join(sorted(unmapped))}.")
    document.prefixes = dict(sorted(parser.prefixes.items()))
    return document


def _checked(quads: Iterable[ox.Quad], unmapped: set[str], text: str) -> Iterator[ox.Quad]:
    blanks: dict[ox.BlankNode, ox.BlankNode] = {}

    def checked(term: Any) -> Any:
        if isinstance(term, ox.BlankNode):  # JSON-LD allows labels that N-Triples does not.
            return blanks.setdefault(term, ox.BlankNode())
        if isinstance(term, ox.Literal):
            _check(term.datatype.value, term.language, text)
        else:
            _check(term.value, None, text)
        return term

    for quad in quads:
        if ":" not in quad.predicate.value or quad.predicate.value.startswith("_:"):
            unmapped.add(quad.predicate.value)
        else:
            subject, predicate, value = map(checked, quad.triple)
            yield ox.Quad(subject, predicate, value, quad.graph_name)


def _check(address: str, language: str | None, text: str) -> None:
    try:
        literal("", language) if language else iri(address)
    except InputError as error:
        ending = language or re.split("[/#:]", address)[-1]
        found = [at for part in (language or address, ending) if (at := text.find(part)) >= 0]
        raise InputError(error.cause, line=line_at(text, found[0]) if found else None) from error


def _json_error(error: SyntaxError, text: str, base: str) -> InputError:
    if error.lineno:
        return _located(error)
    if "remote context" in error.msg:
        found = re.search(r'"@(?:context|import)"\s*:\s*\[?\s*"([^"]*)"', text)
        cause = (
            f"the context {f'at {found[1]} ' if found else ''}is in another file, which is never "
            "fetched; paste that context into this file"
        )
        return InputError(cause, line=line_at(text, found.start() if found else 0))
    # Only the streaming parser stops where the fault is, and only if the keys are in order.
    lines = [f"{line}\n" for line in text.split("\n")]
    index = _failing_piece(lines, ox.RdfFormat.STREAMING_JSON_LD, base, error.msg)
    return InputError(error.msg, line=index + 1)


def _located(error: SyntaxError) -> InputError:
    return InputError(_PLACE.sub("", error.msg), line=error.lineno, column=error.offset)


def _failing_piece(pieces: list[str], syntax: ox.RdfFormat, base: str, cause: str = "") -> int:
    """Parse again, a piece at a time, to see where an error without a place arises."""
    feed = _Feed(pieces)
    parser = ox.parse(cast(IO[bytes], feed), syntax, base_iri=base)
    while True:
        try:
            if next(parser, None) is None:
                return feed.index
        except SyntaxError as error:
            if cause in error.msg or feed.index == len(pieces) - 1:
                return feed.index


class _Feed:
    def __init__(self, pieces: list[str]) -> None:
        self._pieces, self._rest, self.index = pieces, b"", -1

    def read(self, size: int) -> bytes:
        if not self._rest and self.index + 1 < len(self._pieces):
            self.index += 1
            self._rest = self._pieces[self.index].encode()
        data, self._rest = self._rest[:size], self._rest[size:]
        return data

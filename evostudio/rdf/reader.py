"""Read an ontology file into triples, with every literal spelled as the file has it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any, cast

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.files.text import line_at, read_text
from evostudio.progress import Progress, collector_paused, silent
from evostudio.rdf import limits, plain_xml
from evostudio.rdf.feeds import Feed, FileFeed, pieces_feed, text_feed
from evostudio.rdf.lines import LineCache, NewerRdf, Terms
from evostudio.rdf.syntax import Syntax, detect
from evostudio.rdf.terms import Triple, iri, literal
from evostudio.rdf.vocabulary import DEFAULT_BASE

_CHUNK = 20_000
_JSON_KEYWORD = re.compile(r'"@(?:context|graph|id)"')
_PLACE = re.compile(r"^Parser error (?:at|between) line \d+[^:]*: ")


@dataclass
class Document:
    """A file's distinct triples, its prefixes, and notes on whatever it holds beyond those."""

    triples: list[Triple] = field(default_factory=list)
    prefixes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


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
    reading = _Reading(base, progress, cache)
    if streamed := _streamed(path, reading):
        return streamed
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
    return _read(text, _Reading(base, progress, None))


def _streamed(path: Path, reading: _Reading) -> Document | None:
    """N-Triples or N-Quads, the usual syntaxes of the largest files, without holding the text.

    Any other file, and any with a fault, gives nothing and is left to the full reader.
    """
    with FileFeed(path) as source, collector_paused():
        try:
            quads = ox.parse(cast(IO[bytes], source), ox.RdfFormat.N_QUADS, base_iri=reading.base)
            document = reading.collect(quads, source)
        except (SyntaxError, NewerRdf):
            return None
    if not (source.complete and document.triples):
        return None
    reading.trim_cache(document)
    return document


def _read(text: str, reading: _Reading) -> Document:
    readers = {Syntax.TURTLE: _turtle, Syntax.RDF_XML: _rdf_xml, Syntax.JSON_LD: _json_ld}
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


@dataclass(frozen=True)
class _Reading:
    """What the reader of every syntax needs besides the text."""

    base: str
    progress: Progress
    cache: LineCache | None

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


def _turtle(text: str, reading: _Reading) -> Document:
    """TriG covers Turtle and N-Triples. N-Quads fails at once on a file that is not its own."""
    errors = []
    for syntax in (ox.RdfFormat.N_QUADS, ox.RdfFormat.TRIG):
        if syntax == ox.RdfFormat.TRIG or "<<" in text:  # Only triple terms nest in N-Quads.
            limits.check_turtle(text)
        source = text_feed(text)
        parser = ox.parse(cast(IO[bytes], source), syntax, base_iri=reading.base)
        try:
            document = reading.collect(parser, source)
        except SyntaxError as error:
            errors.append(error)
        else:
            document.prefixes = dict(sorted(parser.prefixes.items()))
            return document
    # The parser that got further is the one that understood the file.
    raise _located(max(reversed(errors), key=lambda e: (e.lineno or 0, e.offset or 0)), text)


def _rdf_xml(text: str, reading: _Reading) -> Document:
    plain = plain_xml.simplify(text)
    source = pieces_feed(plain.pieces)
    parser = ox.parse(cast(IO[bytes], source), ox.RdfFormat.RDF_XML, base_iri=reading.base)
    try:
        document = reading.collect(parser, source)
    except SyntaxError as error:
        index = _failing_piece(plain.pieces, ox.RdfFormat.RDF_XML, reading.base)
        raise InputError(_one_line(error.msg), line=plain.lines[index]) from error
    document.prefixes = plain.prefixes
    return document


def _owl(syntax: Syntax, text: str, reading: _Reading) -> Document:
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


def _json_ld(text: str, reading: _Reading) -> Document:
    limits.check_json(text)
    source = text_feed(text)
    # Strict parsing drops a statement with a bad IRI or language in silence.
    parser = ox.parse(
        cast(IO[bytes], source), ox.RdfFormat.JSON_LD, base_iri=reading.base, lenient=True
    )
    unmapped: set[str] = set()
    try:
        document = reading.collect(_checked(parser, unmapped, text), source)
    except SyntaxError as error:
        raise _json_error(error, text, reading.base) from error
    if not document.triples and not _JSON_KEYWORD.search(text) and text.strip("[]{} \t\r\n"):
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
            if term.language == "":
                return ox.Literal(term.value)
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
        return _located(error, text)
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


def _located(error: SyntaxError, text: str) -> InputError:
    cause = _PLACE.sub("", error.msg)
    if cause == "Unexpected end of file" and error.lineno and error.offset:
        line = "".join(text.split("\n", error.lineno)[error.lineno - 1 : error.lineno])
        if (opening := line[error.offset - 1 : error.offset]) in ('"', "'", "<"):
            cause = f"the {opening} that opens here is never closed"
    return InputError(_one_line(cause), line=error.lineno, column=error.offset)


def _one_line(cause: str) -> str:
    """Oxigraph quotes the offending text, which may run on for pages."""
    cause = re.sub(r"\s*\n\s*", " ", cause)
    return cause if len(cause) <= 300 else f"{cause[:200]} … {cause[-80:]}"


def _failing_piece(pieces: list[str], syntax: ox.RdfFormat, base: str, cause: str = "") -> int:
    """Parse again, a piece at a time, to see where an error without a place arises."""
    feed = _Piecemeal(pieces)
    parser = ox.parse(cast(IO[bytes], feed), syntax, base_iri=base)
    while True:
        try:
            if next(parser, None) is None:
                return feed.index
        except SyntaxError as error:
            if cause in error.msg or feed.index == len(pieces) - 1:
                return feed.index


class _Piecemeal:
    def __init__(self, pieces: list[str]) -> None:
        self._pieces, self._rest, self.index = pieces, b"", -1

    def read(self, size: int) -> bytes:
        if not self._rest and self.index + 1 < len(self._pieces):
            self.index += 1
            self._rest = self._pieces[self.index].encode()
        data, self._rest = self._rest[:size], self._rest[size:]
        return data

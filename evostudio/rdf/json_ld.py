"""Read JSON-LD, without fetching anything or dropping anything in silence."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.files.text import line_at
from evostudio.rdf import limits
from evostudio.rdf.faults import failing_piece, located
from evostudio.rdf.feeds import Feed, text_feed
from evostudio.rdf.reading import Document, Reading
from evostudio.rdf.terms import iri, literal

_JSON_KEYWORD = re.compile(r'"@(?:context|graph|id)"')


def read(text: str, reading: Reading) -> Document:
    try:
        return collect(text, text_feed(text), ox.RdfFormat.JSON_LD, reading)
    except SyntaxError as error:
        raise _json_error(error, text, reading.base) from error


def collect(text: str, source: Feed, syntax: ox.RdfFormat, reading: Reading) -> Document:
    """Parse `source`, which gives `text`. A `SyntaxError` is left to the caller."""
    limits.check_json(text)
    # Strict parsing drops a statement with a bad IRI or language in silence.
    parser = reading.parse(source, syntax, lenient=True)
    unmapped: set[str] = set()
    document = reading.collect(_checked(parser, unmapped, text), source)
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
        return located(error, text)
    if "remote context" in error.msg:
        found = re.search(r'"@(?:context|import)"\s*:\s*\[?\s*"([^"]*)"', text)
        cause = (
            f"the context {f'at {found[1]} ' if found else ''}is in another file, which is never "
            "fetched; paste that context into this file"
        )
        return InputError(cause, line=line_at(text, found.start() if found else 0))
    # Only the streaming parser stops where the fault is, and only if the keys are in order.
    lines = [f"{line}\n" for line in text.split("\n")]
    index = failing_piece(lines, ox.RdfFormat.STREAMING_JSON_LD, base, error.msg)
    return InputError(error.msg, line=index + 1)

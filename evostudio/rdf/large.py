"""Read a large, sound file in little memory.

Any other file, and any with a fault, gives nothing and is left to the full reader.
"""

from __future__ import annotations

from pathlib import Path

import pyoxigraph as ox

from evostudio.errors import InputError
from evostudio.files.text import is_utf8, unix_lines
from evostudio.progress import collector_paused
from evostudio.rdf import json_ld, limits, plain_xml
from evostudio.rdf.feeds import FileFeed, bytes_feed, text_feed
from evostudio.rdf.lines import NewerRdf
from evostudio.rdf.reading import Document, Reading
from evostudio.rdf.syntax import Syntax, detect

_LARGE = 4_000_000
"""In bytes, as saved. Gzipped, it is some 50 MB of text."""
_BYTES = "latin-1"


def read(path: Path, reading: Reading) -> Document | None:
    with collector_paused():
        for attempt in (_streamed, _narrow):
            try:
                document = attempt(path, reading)
            except (SyntaxError, NewerRdf, InputError, OSError):
                continue
            if document and document.triples:
                reading.trim_cache(document)
                return document
    return None


def _streamed(path: Path, reading: Reading) -> Document | None:
    """N-Triples or N-Quads, the usual syntaxes of the largest files, without holding the text."""
    with FileFeed(path) as source:
        document = reading.read(source, ox.RdfFormat.N_QUADS)
    return document if source.complete else None


def _narrow(path: Path, reading: Reading) -> Document | None:
    """Hold UTF-8 as a character for each byte, since one emoji makes a `str` four times its size.

    The patterns that tell the syntax and check the limits look only for ASCII, so they still work.
    """
    if path.stat().st_size < _LARGE:
        return None
    with FileFeed(path) as file:
        text = unix_lines(file.readall().decode(_BYTES))
    if not file.complete or not is_utf8(text[:1000].encode(_BYTES)):
        return None
    syntax = detect(text)
    if syntax is Syntax.JSON_LD:
        # The other parser holds the whole document. This one refuses keys that are out of order.
        source = text_feed(text, _BYTES)
        return json_ld.collect(text, source, ox.RdfFormat.STREAMING_JSON_LD, reading)
    if syntax is Syntax.RDF_XML:
        plain = plain_xml.simplify(text, _BYTES)
        del text
        document = reading.read(bytes_feed(plain.data), ox.RdfFormat.RDF_XML)
        document.prefixes = plain.prefixes
        return document
    if syntax is not Syntax.TURTLE:
        return None
    limits.check_turtle(text)
    return reading.read(text_feed(text, _BYTES), ox.RdfFormat.TRIG)

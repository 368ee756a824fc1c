"""Tell an ontology's syntax from its content, since extensions such as `.owl` say nothing."""

from __future__ import annotations

import re
from enum import Enum

from evostudio.errors import InputError


class Syntax(Enum):
    TURTLE = "Turtle, TriG, N-Triples or N-Quads"
    RDF_XML = "RDF/XML"
    JSON_LD = "JSON-LD"


_COMMENTS = re.compile(r"(?:\s+|#[^\n]*)*+")
_XML = re.compile(r"<[?!]|<[\w.:-]+\s+[\w.:-]+\s*=|<(?i:html)>")
_XML_END = re.compile(r"</[\w.:-]+>\s*\Z")
_JSON = re.compile(r'\{\s*["}]|\[\s*\{|\[\s*\]\s*\Z')
_UNSUPPORTED = {
    re.compile(r"(?:Prefix|Ontology)\s*\("): "OWL functional syntax",
    re.compile(r"Prefix:\s+[\w.-]*:\s*<|Ontology:\s"): "Manchester syntax",
    re.compile(r"format-version:|\[(?:Term|Typedef)\]"): "OBO format",
}
_HTML = re.compile(r"(?is)(?:<\?xml.*?\?>|<!--.*?-->|\s)*+<(?:!doctype\s+)?html[\s>]")


def detect(text: str) -> Syntax:
    """The syntax of `text`. One that is recognised but cannot be read is named in an error."""
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    if not text or text.isspace():
        raise InputError("the file is empty")
    if _HTML.match(text, start):
        raise InputError("this is an HTML page, not an ontology; download the raw file instead")
    if text.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer, not the ontology; run “git lfs pull”")
    for pattern, name in _UNSUPPORTED.items():
        if pattern.match(text, start):
            raise unsupported(name)
    if _XML.match(text, start) or (text.startswith("<", start) and _XML_END.search(text[-200:])):
        return Syntax.RDF_XML
    return Syntax.JSON_LD if _JSON.match(text, start) else Syntax.TURTLE


def unsupported(name: str) -> InputError:
    return InputError(f"this is {name}, which cannot be read; save it as Turtle or RDF/XML")

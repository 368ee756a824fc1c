"""Tell an ontology's syntax from its content, since extensions such as `.owl` say nothing."""

from __future__ import annotations

import re
from enum import Enum

from evostudio.errors import InputError


class Syntax(Enum):
    TURTLE = "Turtle, TriG, N-Triples or N-Quads"
    RDF_XML = "RDF/XML"
    JSON_LD = "JSON-LD"
    OWL_XML = "OWL/XML"
    FUNCTIONAL = "OWL functional syntax"
    MANCHESTER = "Manchester syntax"
    OBO = "OBO format"


_COMMENTS = re.compile(r"(?:\s+|#[^\n]*)*+")
_XML = re.compile(r"<[?!]|<[\w.:-]+\s+[\w.:-]+\s*=|<(?i:html)>")
_XML_END = re.compile(r"</[\w.:-]+>\s*\Z")
_JSON = re.compile(r'\{\s*["}]|\[\s*\{|\[\s*\]\s*\Z')
_OWL = {
    re.compile(r"(?:Prefix|Ontology)\s*\("): Syntax.FUNCTIONAL,
    re.compile(r"Prefix:\s+[\w.-]*:\s*<|Ontology:(?:\s|<|\Z)"): Syntax.MANCHESTER,
    re.compile(
        r"(?:![^\n]*|\s+)*+(?:(?:format-version|data-version|default-namespace):"
        r"|ontology: *[\w:/.-]+ *\r?\n|\[(?:Term|Typedef|Instance)\])"
    ): Syntax.OBO,
}
# RDF/XML may have owl:Ontology as its root too, but then with an attribute such as rdf:about.
_OWL_XML = re.compile(
    r"""(?sx) (?: \s++ | <\?.*?\?> | <!--.*?-->
        | <!(?:"[^"]*+"|'[^']*+'|[^>\["']++)*+[>\[] | %[^;\s]*+; | \]\s*+> )*+
    <(?:[\w.-]+:)?Ontology
    (?:\s++(?:xmlns(?::[\w.-]+)?|xml:\w+|\w+:schemaLocation|(?!about|ID)\w+)
        \s*=\s*(?:"[^"]*+"|'[^']*+'))++ \s*/?>"""
)
_HTML = re.compile(r"(?is)(?:<\?xml.*?\?>|<!--.*?-->|\s)*+<(?:!doctype\s+)?html[\s>]")


def detect(text: str) -> Syntax:
    """The syntax of `text`. What is plainly no ontology is named in an error."""
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    if not text or text.isspace():
        raise InputError("the file is empty")
    if _HTML.match(text, start):
        raise InputError("this is an HTML page, not an ontology; download the raw file instead")
    if text.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer, not the ontology; run “git lfs pull”")
    for pattern, syntax in _OWL.items():
        if pattern.match(text, start):
            return syntax
    if _OWL_XML.match(text):
        return Syntax.OWL_XML
    if _XML.match(text, start) or (text.startswith("<", start) and _XML_END.search(text[-200:])):
        return Syntax.RDF_XML
    return Syntax.JSON_LD if _JSON.match(text, start) else Syntax.TURTLE


def unsupported(name: str) -> InputError:
    """For a document that only resembles a syntax."""
    return InputError(f"this starts like {name}, but its root has attributes that {name} lacks")

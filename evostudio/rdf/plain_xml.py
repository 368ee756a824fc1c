"""Rewrite RDF/XML as the plainest XML that means the same.

Oxigraph's parser is quick, but it accepts a truncated file, gives no line numbers, refuses some
entity declarations and `xml:lang=""`, and adds namespaces to XML literals. Expat has none of
those faults, so it reads the file first.
"""

from __future__ import annotations

import re
from array import array
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from evostudio.errors import InputError
from evostudio.rdf import limits
from evostudio.rdf.safe_xml import SafeXml
from evostudio.rdf.syntax import unsupported
from evostudio.rdf.vocabulary import PREFIXES

NO_LANGUAGE = "x-evo-none"
"""Stands in for `xml:lang=""`. The reader takes it off again."""
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
"""The characters that XML cannot hold, even escaped."""

_RDF = PREFIXES["rdf"]
_XML = "http://www.w3.org/XML/1998/namespace"
_LEGACY_ATTRIBUTES = {"about", "ID", "resource", "parseType", "type"}
_LITERAL_ATTRIBUTES = {(ns, name) for ns in (_RDF, "") for name in ("ID", "parseType")} | {
    (_XML, "base")
}
_TEXT = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"}
_ATTRIBUTE = {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"}


def escape_text(text: str) -> str:
    return _escape(text, _TEXT)


def escape_attribute(text: str) -> str:
    return _escape(text, _ATTRIBUTE)


@dataclass
class PlainXml:
    """The rewritten document in UTF-8, with the size of each piece and the line it came from."""

    data: bytearray = field(default_factory=bytearray)
    sizes: array[int] = field(default_factory=lambda: array("q"))
    lines: array[int] = field(default_factory=lambda: array("I"))
    prefixes: dict[str, str] = field(default_factory=dict)

    def pieces(self) -> list[str]:
        return [self.data[a:b].decode() for a, b in pairwise(accumulate(self.sizes, initial=0))]


def simplify(text: str, encoding: str = "utf-8") -> PlainXml:
    """Check that `text` is well formed, and rewrite it. External entities are never read."""
    return _Rewriter(text, encoding).run()


def _escape(text: str, table: dict[str, str]) -> str:
    for character, reference in table.items():
        if character in text:
            text = text.replace(character, reference)
    return text


def _name(expanded: str) -> tuple[str, str, str]:
    """The namespace, local name and prefix of a name as expat reports it."""
    parts = expanded.split("\x01")
    if len(parts) == 1:
        return "", expanded, ""
    return parts[0], parts[1], parts[2] if len(parts) > 2 else ""


class _XmlLiteral:
    """The content of a `parseType="Literal"` element, in exclusive canonical XML."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.open: list[tuple[str, dict[str, str]]] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        scope = dict(self.open[-1][1]) if self.open else {"": "", "xml": _XML}
        names = [_name(name), *sorted(map(_name, attributes))]
        values = {_name(key): value for key, value in attributes.items()}
        used = {names[0][2]: names[0][0]} | {prefix: ns for ns, _, prefix in names if prefix}
        written = [
            (f"xmlns:{prefix}".rstrip(":"), ns)
            for prefix, ns in sorted(used.items())
            if scope.get(prefix) != ns
        ]
        tag, *keys = [f"{prefix}:{local}".lstrip(":") for _, local, prefix in names]
        written += [(key, values[full]) for key, full in zip(keys, names[1:], strict=True)]
        self.parts.append(f"<{tag}{_attributes(written)}>")
        self.open.append((tag, scope | used))

    def end(self) -> None:
        self.parts.append(f"</{self.open.pop()[0]}>")


def _attributes(pairs: list[tuple[str, str]]) -> str:
    return "".join([f' {key}="{escape_attribute(value)}"' for key, value in pairs])


class _Rewriter(SafeXml):
    def __init__(self, text: str, encoding: str) -> None:
        super().__init__(text, "\x01", encoding)
        self._result = PlainXml()
        self._aliases = {_XML: "xml"}
        self._open: list[tuple[str, str]] = []  # Each open element's tag and language.
        self._text: list[str] = []
        self._literal: _XmlLiteral | None = None
        parser = self._parser
        parser.namespace_prefixes = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.CommentHandler = self._comment
        parser.StartNamespaceDeclHandler = self._namespace

    def run(self) -> PlainXml:
        self._parse()
        # Much XML happens to parse as RDF. An RDF vocabulary's namespace ends in a separator.
        if not any(namespace.endswith(("#", "/")) for namespace in self._aliases):
            raise InputError("this is XML, but not RDF/XML: it uses no RDF vocabulary")
        # Every namespace is declared on the root, under a made-up prefix.
        pairs = [(f"xmlns:{alias}", ns) for ns, alias in self._aliases.items() if ns != _XML]
        result, declarations = self._result, _attributes(pairs).encode()
        result.data[result.sizes[0] - 1 : result.sizes[0] - 1] = declarations
        result.sizes[0] += len(declarations)
        return result

    def _emit(self, markup: str) -> None:
        piece = (escape_text("".join(self._text)) + markup).encode()
        self._text.clear()
        self._result.data += piece
        self._result.sizes.append(len(piece))
        self._result.lines.append(self._line())

    def _qualified(self, namespace: str, local: str) -> str:
        if not namespace:
            raise InputError(f"“{local}” has no namespace, which RDF/XML needs", line=self._line())
        return f"{self._aliases.setdefault(namespace, f'n{len(self._aliases)}')}:{local}"

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) + len(self._literal.open if self._literal else ()) >= limits.DEPTH:
            raise limits.too_deep("elements", limits.DEPTH, self._line())
        if attributes:  # A DTD can give every element a long default attribute.
            self._expansion.spend(sum(map(len, attributes.values())), self._line())
        if self._literal:
            self._literal.start(name, attributes)
            return
        namespace, local, _ = _name(name)
        given = {_name(key)[:2]: value for key, value in attributes.items()}
        if not self._open and namespace + local == f"{PREFIXES['owl']}Ontology":
            self._refuse_owl_xml(given)
        inherited = self._open[-1][1] if self._open else ""
        language = given.pop((_XML, "lang"), inherited)
        pairs = [self._attribute(*key, value) for key, value in given.items() if _counts(*key)]
        if self._literal and any(key not in _LITERAL_ATTRIBUTES for key in given if _counts(*key)):
            cause = f"“{local}” holds an XML literal, so it takes no attribute but rdf:ID"
            raise InputError(cause, line=self._line())
        tag = self._qualified(namespace, local)
        self._open.append((tag, language))
        pairs += [("xml:lang", language or NO_LANGUAGE)] if language != inherited else []
        self._emit(f"<{tag}{_attributes(pairs)}>")

    def _refuse_owl_xml(self, given: dict[tuple[str, str], str]) -> None:
        if not any(namespace == _RDF for namespace, _ in given):
            raise unsupported("OWL/XML")

    def _attribute(self, namespace: str, local: str, value: str) -> tuple[str, str]:
        if not namespace and local in _LEGACY_ATTRIBUTES:
            namespace = _RDF
        if (namespace, local) == (_RDF, "parseType") and value not in ("Resource", "Collection"):
            self._literal = _XmlLiteral()
            local, value = "datatype", f"{_RDF}XMLLiteral"
        return self._qualified(namespace, local), value

    def _end(self, name: str) -> None:
        if self._literal and self._literal.open:
            self._literal.end()
            return
        if self._literal:
            self._text, self._literal = self._literal.parts, None
        self._emit(f"</{self._open.pop()[0]}>")

    def _characters(self, text: str) -> None:
        if self._literal:
            self._literal.parts.append(escape_text(text))
        else:
            self._text.append(text)

    def _comment(self, text: str) -> None:
        if self._literal:
            self._literal.parts.append(f"<!--{text}-->")

    def _namespace(self, prefix: str | None, namespace: str | None) -> None:
        if namespace and namespace != _XML and not self._literal:
            self._result.prefixes.setdefault(prefix or "", namespace)


def _counts(namespace: str, local: str) -> bool:
    """RDF/XML ignores the attributes that XML reserves, but for `xml:base` and `xml:lang`."""
    return local == "base" if namespace == _XML else bool(namespace) or local[:3].lower() != "xml"

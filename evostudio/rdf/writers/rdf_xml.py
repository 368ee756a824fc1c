"""RDF/XML, with typed elements, nested blank nodes and collections."""

from __future__ import annotations

import re

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.plain_xml import NOT_XML, escape_attribute, escape_text
from evostudio.rdf.prefixes import NAME_START, Prefixes
from evostudio.rdf.terms import Term, Triple, is_iri, is_literal, split_literal
from evostudio.rdf.writers.layout import Layout

_RDF = v.PREFIXES["rdf"]
_RESERVED = ("http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/")
_LOCAL = re.compile(rf"[{NAME_START}_][{NAME_START}0-9_.\-]*\Z")
_SYNTAX_NAMES = v.terms(
    "rdf:RDF rdf:ID rdf:about rdf:bagID rdf:parseType rdf:resource rdf:nodeID rdf:datatype "
    "rdf:li rdf:aboutEach rdf:aboutEachPrefix rdf:Description"
)
_OTHER_FORMAT = "export as Turtle instead"


def write(triples: list[Triple], prefixes: Prefixes) -> str:
    writer = _Writer(Layout(triples, any_item=False), prefixes)
    body = "".join("\n" + "".join(writer.node(root, 1)) for root in writer.layout.roots)
    declarations = "".join(
        f'\n    {f"xmlns:{name}".rstrip(":")}="{escape_attribute(namespace)}"'
        for name, namespace in sorted(writer.declared.items())
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{declarations}>\n{body}</rdf:RDF>\n'


class _Writer:
    def __init__(self, layout: Layout, prefixes: Prefixes) -> None:
        self.layout = layout
        self.declared = {
            name: namespace
            for name, namespace in prefixes.declared.items()
            if not name.startswith("xml") and namespace not in _RESERVED
        } | {"rdf": _RDF}
        standard = {ns: name for name, ns in v.PREFIXES.items() if name not in self.declared}
        self._names = standard | {ns: name for name, ns in self.declared.items()} | {_RDF: "rdf"}
        self._tags: dict[Term, str | None] = {}

    def node(self, subject: Term, depth: int) -> list[str]:
        pairs, tag = self.layout.statements(subject), "rdf:Description"
        if pairs and pairs[0][0] == v.TYPE and (typed := self._tag(pairs[0][1])):
            pairs, tag = pairs[1:], typed
        content = [line for pair in pairs for line in self._property(subject, *pair, depth + 1)]
        return _element(tag, self._reference(subject, "about"), content, depth)

    def _property(self, subject: Term, predicate: Term, value: Term, depth: int) -> list[str]:
        tag = self._tag(predicate)
        if not tag:
            raise InputError(f"RDF/XML cannot spell the property {predicate}; {_OTHER_FORMAT}")
        if is_literal(value):
            text, language, datatype = split_literal(value)
            if bad := NOT_XML.search(text):
                cause = f"XML cannot hold U+{ord(bad[0]):04X}, found in {subject} {predicate}"
                raise InputError(f"{cause}; {_OTHER_FORMAT}")
            kind = f' xml:lang="{language}"' if language else self._reference(datatype, "datatype")
            return [f"{'  ' * depth}<{tag}{kind}>{escape_text(text)}</{tag}>\n"]
        if items := self.layout.lists.get(value):
            content = [line for item in items for line in self._item(item, depth + 1)]
            return _element(tag, ' rdf:parseType="Collection"', content, depth)
        if self.layout.is_nested(value):
            return _element(tag, "", self.node(value, depth + 1), depth)
        return _element(tag, self._reference(value, "resource"), [], depth)

    def _item(self, item: Term, depth: int) -> list[str]:
        if self.layout.is_nested(item):
            return self.node(item, depth)
        return _element("rdf:Description", self._reference(item, "about"), [], depth)

    def _reference(self, term: Term, attribute: str) -> str:
        if term in self.layout.labels:
            return f' rdf:nodeID="{self.layout.labels[term]}"'
        return f' rdf:{attribute}="{escape_attribute(term[1:-1])}"' if term[:1] == "<" else ""

    def _tag(self, term: Term) -> str | None:
        if term not in self._tags:
            local = is_iri(term) and term not in _SYNTAX_NAMES and _LOCAL.search(term[1:-1])
            self._tags[term] = None
            if local:
                name = self._prefix(term[1 : local.start() + 1])
                self._tags[term] = f"{name}:{local[0]}".lstrip(":")
        return self._tags[term]

    def _prefix(self, namespace: str) -> str:
        number = 1
        while namespace not in self._names:
            if f"ns{number}" not in self.declared:
                self._names[namespace] = f"ns{number}"
            number += 1
        self.declared[self._names[namespace]] = namespace
        return self._names[namespace]


def _element(tag: str, attributes: str, content: list[str], depth: int) -> list[str]:
    start = f"{'  ' * depth}<{tag}{attributes}"
    return [f"{start}>\n", *content, f"{'  ' * depth}</{tag}>\n"] if content else [f"{start}/>\n"]

"""JSON-LD with an inline context. Every literal is a string, so no reader can respell it."""

from __future__ import annotations

import json
from typing import Any

from evostudio.rdf import vocabulary as v
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.terms import Term, Triple, is_iri, is_literal, split_literal
from evostudio.rdf.writers.layout import Layout


def write(triples: list[Triple], prefixes: Prefixes) -> str:
    # A prefix that is also an IRI's scheme would capture that IRI.
    named = {t[t.rfind("^") + 1 :] for triple in triples for t in triple if t[-1] == ">"}
    schemes = {term[1:].partition(":")[0] for term in named}
    context = {
        name: namespace
        for name, namespace in prefixes.namespaces.items()
        if name and name not in schemes and namespace[-1:] in tuple("/#:")
    }
    writer = _Writer(Layout(triples), prefixes, context)
    graph = [writer.node(root) for root in writer.layout.roots]
    used = {name: context[name] for name in prefixes.to_declare() if name in context}
    return json.dumps({"@context": used, "@graph": graph}, indent=2, ensure_ascii=False) + "\n"


class _Writer:
    def __init__(self, layout: Layout, prefixes: Prefixes, context: dict[str, str]) -> None:
        self.layout, self._prefixes, self._context = layout, prefixes, context

    def node(self, subject: Term) -> dict[str, Any]:
        values: dict[str, list[Any]] = {}
        for predicate, value in self.layout.statements(subject):
            if predicate == v.TYPE and is_iri(value):
                values.setdefault("@type", []).append(self._name(value))
            else:
                values.setdefault(self._name(predicate), []).append(self._value(value))
        named = is_iri(subject) or subject in self.layout.labels
        identity = {"@id": self._name(subject)} if named else {}
        return identity | {key: found if found[1:] else found[0] for key, found in values.items()}

    def _value(self, term: Term) -> Any:
        if is_literal(term):
            text, language, datatype = split_literal(term)
            if datatype:
                return {"@value": text, "@type": self._name(datatype)}
            return {"@value": text, "@language": language} if language else text
        if term in self.layout.lists:
            return {"@list": [self._value(item) for item in self.layout.lists[term]]}
        return self.node(term) if self.layout.is_nested(term) else {"@id": self._name(term)}

    def _name(self, term: Term) -> str:
        if not is_iri(term):
            return f"_:{self.layout.labels[term]}"
        short = self._prefixes.shorten(term)
        return short if short.partition(":")[0] in self._context else term[1:-1]

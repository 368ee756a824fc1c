"""Find the axioms that triples spell. Triples that spell none are passed over."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl import mapping as m
from evostudio.rdf.owl.from_rdf_expressions import Expressions, Unfit
from evostudio.rdf.owl.kinds import ANNOTATIONS
from evostudio.rdf.owl.mapping import owl, swrl
from evostudio.rdf.owl.model import Node, Ontology, Part, check
from evostudio.rdf.terms import Term, Triple, is_blank, is_iri, is_literal

_RESERVED = (*(f"<{v.PREFIXES[name]}" for name in ("rdf", "rdfs", "owl")), swrl("")[:-1])
_DECLARED = {kind: name for name, kind in m.DECLARATIONS.items()}
_LINKED = {p: [name for name in m.LINKS if m.LINKS[name] == p] for p in m.LINKS.values()}
_TYPED = {t: [name for name in m.TYPINGS if m.TYPINGS[name] == t] for t in m.TYPINGS.values()}
_DEFINING = {*m.COLLECTIONS.values(), *m.COMPLEMENTS.values(), owl("onProperty")}
# A blank node with one of these properties is part of an axiom, and not an individual.
_STRUCTURE = {
    *_DEFINING,
    *map(owl, ("annotatedSource", "members", "distinctMembers", "sourceIndividual")),
    *map(owl, ("inverseOf", "onDatatype")),
    *map(swrl, ("body", "argument1", "builtin")),
    v.FIRST,
}
_Key = tuple[Part, Term, tuple[Part, ...]]


def from_triples(triples: list[Triple]) -> Ontology:
    """The ontology in a graph. Given canonical blank node labels, order plays no part."""
    return _Axioms(sorted(triples)).ontology()


def _is_plain(predicate: Term) -> bool:
    return predicate in ANNOTATIONS or not predicate.startswith(_RESERVED)


class _Axioms:
    def __init__(self, triples: list[Triple]) -> None:
        self._triples, self._read = triples, Expressions(triples)
        self._structural = {s for s, p, _ in triples if p in _STRUCTURE and is_blank(s)}
        facets = owl("withRestrictions")
        self._reified: dict[_Key, list[Term]] = defaultdict(list)
        for s, p, o in triples:
            with suppress(Unfit):
                if p == facets:
                    self._structural.update(self._read.items(o))
                elif p == v.ANNOTATED_SOURCE and is_blank(s):
                    source, predicate, target = (self._read.one(s, key) for key in m.POINTERS)
                    self._reified[self._key((source, predicate, target))].append(s)
        headers = [s for s, p, o in triples if (p, o) == (v.TYPE, v.ONTOLOGY)]
        imported = {o for _, p, o in triples if p == owl("imports")}
        self._header = min(headers, key=lambda s: (s in imported, s), default="_:")

    def ontology(self) -> Ontology:
        content: dict[Node, None] = {}
        for triple in self._triples:
            with suppress(Unfit, InputError):
                for node in self._stated(triple):
                    check(node)
                    content[node] = None
        versions = list(filter(is_iri, self._read.about[self._header].get(owl("versionIRI"), ())))
        return Ontology([self._header, *versions[:1]] * is_iri(self._header), list(content))

    def _key(self, triple: Triple) -> _Key:
        """A triple by content, since some tools point an annotation at a copy of an expression."""
        s, p, o = triple
        listed = is_blank(o) and v.FIRST in self._read.about[o]
        return self._read.part(s), p, self._read.parts(self._read.items(o) if listed else [o])

    def _stated(self, triple: Triple) -> Iterator[Node]:
        s, p, o = triple
        if p == v.TYPE and (own := self._own_node(s, o)):
            yield Node(own.name, own.parts, self._annotations(s))
        elif (s, p) == (self._header, owl("imports")):
            yield Node("Import", (o,))
        elif axiom := self._axiom(triple):
            yield from self._annotated(axiom, triple)

    def _annotated(self, node: Node, triple: Triple) -> list[Node]:
        reified = self._reified.get(self._key(triple), ())
        return [Node(node.name, node.parts, self._annotations(at)) for at in reified] or [node]

    def _annotations(self, subject: Term) -> tuple[Node, ...]:
        with self._read.deeper():
            return tuple(
                annotation
                for p, values in self._read.about[subject].items()
                for o in values
                if _is_plain(p) and o not in self._structural
                for annotation in self._annotated(Node("Annotation", (p, o)), (subject, p, o))
            )

    def _own_node(self, node: Term, kind: Term) -> Node | None:
        read = self._read
        if kind == swrl("Imp"):
            body, head = (read.atoms(read.one(node, swrl(key))) for key in ("body", "head"))
            return Node("DLSafeRule", (Node("Body", body), Node("Head", head)))
        if kind == owl("NegativePropertyAssertion"):
            on, source = (read.one(node, owl(k)) for k in ("assertionProperty", "sourceIndividual"))
            target = read.one(node, owl("targetIndividual"), owl("targetValue"))
            name = f"Negative{'Data' if is_literal(target) else 'Object'}PropertyAssertion"
            return Node(name, (read.part(on), source, target))
        if names := [name for name, (found, _) in m.SETS.items() if found == kind]:
            members = read.items(read.one(node, owl("members"), owl("distinctMembers")))
            return Node(self._fitting(names, members[0] if members else node), read.parts(members))
        return None

    def _fitting(self, names: list[str], subject: Term) -> str:
        """Of the axioms that are spelled alike, the one for this kind of property."""
        return next((name for name in names if self._read.kinds.of(subject) in name), names[0])

    def _axiom(self, triple: Triple) -> Node | None:
        (s, p, o), read = triple, self._read
        if p in _LINKED and not (is_blank(s) and p == owl("inverseOf")):
            defined = p == owl("equivalentClass") and read.kinds.is_data(s)
            name = "DatatypeDefinition" if defined else self._fitting(_LINKED[p], s)
            return Node(name, read.parts((s, o)))
        if p == v.TYPE:
            return self._typing(s, o)
        if p == owl("propertyChainAxiom"):
            chain = Node("ObjectPropertyChain", read.parts(read.items(o)))
            return Node("SubObjectPropertyOf", (chain, read.part(s)))
        if p == owl("disjointUnionOf"):
            return Node("DisjointUnion", read.parts([s, *read.items(o)]))
        if p == owl("hasKey"):
            data = [key for key in read.items(o) if read.kinds.of(key) == "Data"]
            objects = read.parts(key for key in read.items(o) if key not in data)
            keys = Node("ObjectKeys", objects), Node("DataKeys", tuple(data))
            return Node("HasKey", (read.part(s), *keys))
        if p in _DEFINING and is_iri(s) and (expression := read.expression(s)):  # As in OWL 1.
            return Node("EquivalentClasses", (s, expression))
        return self._assertion(triple)

    def _typing(self, subject: Term, kind: Term) -> Node | None:
        if kind in _TYPED:
            return Node(self._fitting(_TYPED[kind], subject), (self._read.part(subject),))
        if subject in self._structural or kind in (v.ONTOLOGY, swrl("Variable")):
            return None
        if kind in _DECLARED:
            return Node("Declaration", (Node(_DECLARED[kind], (subject,)),))
        return Node("ClassAssertion", (self._read.part(kind), subject))

    def _assertion(self, triple: Triple) -> Node | None:
        s, p, o = triple
        if not _is_plain(p) or s in self._structural or o in self._structural:
            return None
        if s == self._header:
            return Node("Annotation", (p, o))
        kind = "Data" if is_literal(o) else "Object"
        fits = self._read.kinds.of(p, "Annotation") == kind
        return Node(f"{kind}PropertyAssertion" if fits else "AnnotationAssertion", (p, s, o))

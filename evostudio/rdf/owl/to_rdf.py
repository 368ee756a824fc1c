"""Map axioms to triples, as the OWL 2 standard does, and rules as SWRL does."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count, pairwise

from evostudio.progress import Progress, silent
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl import mapping as m
from evostudio.rdf.owl.mapping import owl, swrl
from evostudio.rdf.owl.model import Node, Ontology, Part, check
from evostudio.rdf.terms import Term, Triple, literal

_NUMBER = v.term("xsd:nonNegativeInteger")
_LISTING = v.terms("owl:propertyChainAxiom owl:disjointUnionOf owl:hasKey")


def to_triples(ontology: Ontology, progress: Progress = silent) -> list[Triple]:
    """The distinct triples of an ontology. An axiom that is stated twice counts once."""
    graph = _Graph()
    header = ontology.names[0] if ontology.names else "_:ontology"
    if ontology.names or any(node.name in ("Import", "Annotation") for node in ontology.content):
        graph.add(header, v.TYPE, v.ONTOLOGY)
    for version in ontology.names[1:]:
        graph.add(header, owl("versionIRI"), version)
    for index, node in enumerate(dict.fromkeys(ontology.content)):
        if index % 5000 == 0:
            progress(index / len(ontology.content), "Reading")
        check(node)
        if node.name == "Import":
            graph.add(header, owl("imports"), graph.term(node.parts[0]))
        elif node.name == "Annotation":
            graph.annotate(header, [node])
        else:
            graph.axiom(node)
    return list(graph.triples)


def _parts(part: Part) -> tuple[Part, ...]:
    assert isinstance(part, Node)
    return part.parts


class _Graph:
    def __init__(self) -> None:
        self.triples: dict[Triple, None] = {}
        self._numbers = count()
        self._lists: dict[Term, tuple[Part, ...]] = {}
        self._stated: dict[tuple[str, tuple[Part, ...]], list[Triple]] = {}

    def add(self, subject: Term, predicate: Term, value: Term) -> None:
        self.triples[subject, predicate, value] = None

    def axiom(self, node: Node) -> None:
        if own := self._own_node(node):
            self.annotate(own, node.annotations)
            return
        key = node.name, node.parts
        if key not in self._stated:
            self._stated[key] = self._statements(node)
        for triple in self._stated[key]:
            self.add(*triple)
            if node.annotations and triple[1] in _LISTING:
                # Protégé points the annotation at a copy of the list, and its files should match.
                triple = (*triple[:2], self._list(self._lists[triple[2]]))
            self._reify(triple, node.annotations, owl("Axiom"))

    def annotate(self, subject: Term, annotations: Iterable[Node]) -> None:
        for annotation in annotations:
            predicate, value = map(self.term, annotation.parts)
            self.add(subject, predicate, value)
            self._reify((subject, predicate, value), annotation.annotations, owl("Annotation"))

    def term(self, part: Part) -> Term:
        if isinstance(part, str):
            return part
        name, parts = part.name, part.parts
        if name == "ObjectInverseOf":
            return self._node("", (owl("inverseOf"), parts[0]))
        if name == "FacetRestriction":
            return self._node("", (self.term(parts[0]), parts[1]))
        if name == "DatatypeRestriction":
            facets = owl("withRestrictions"), self._list(parts[1:])
            return self._node(m.DATATYPE, (owl("onDatatype"), parts[0]), facets)
        if name.startswith(("Object", "Data")) and name not in m.ATOMS:
            kind = "Object" if name.startswith("Object") else "Data"
            return self._expression(kind, name.removeprefix(kind), parts)
        return self._rule_part(name, parts)

    def _reify(self, triple: Triple, annotations: tuple[Node, ...], kind: Term) -> None:
        if annotations:
            self.annotate(self._node(kind, *zip(m.POINTERS, triple, strict=True)), annotations)

    def _node(self, kind: Term, *pairs: tuple[Term, Part]) -> Term:
        node = f"_:n{next(self._numbers)}"
        if kind:
            self.add(node, v.TYPE, kind)
        for predicate, value in pairs:
            self.add(node, predicate, self.term(value))
        return node

    def _list(self, parts: tuple[Part, ...], kind: Term = "") -> Term:
        rest = v.NIL
        for part in reversed(parts):
            rest = self._node(kind, (v.FIRST, part), (v.REST, rest))
        self._lists[rest] = parts
        return rest

    def _own_node(self, node: Node) -> Term | None:
        """The node of an axiom that has one, and so carries its annotations itself."""
        name, parts = node.name, node.parts
        if name in m.SETS and len(parts) > 2:
            return self._node(m.SETS[name][0], (m.SETS[name][1], self._list(parts)))
        if name == "DLSafeRule":
            return self._node(swrl("Imp"), (swrl("body"), parts[0]), (swrl("head"), parts[1]))
        if name.startswith("Negative"):
            target = "targetValue" if "Data" in name else "targetIndividual"
            keys = map(owl, ("assertionProperty", "sourceIndividual", target))
            return self._node(owl("NegativePropertyAssertion"), *zip(keys, parts, strict=True))
        return None

    def _statements(self, node: Node) -> list[Triple]:
        name, (first, *rest) = node.name, node.parts
        if isinstance(first, Node):
            if name == "Declaration":
                return [(self.term(first.parts[0]), v.TYPE, m.DECLARATIONS[first.name])]
            if first.name == "ObjectPropertyChain":
                return [(self.term(rest[0]), owl("propertyChainAxiom"), self._list(first.parts))]
            if name == "ObjectPropertyAssertion":  # Of an inverse, which no predicate can be.
                return self._statements(Node(name, (first.parts[0], rest[1], rest[0])))
        if name in m.LINKS:
            return [(a, m.LINKS[name], b) for a, b in pairwise(map(self.term, node.parts))]
        term = self.term(first)
        if name in m.TYPINGS:
            return [(term, v.TYPE, m.TYPINGS[name])]
        if name == "DisjointUnion":
            return [(term, owl("disjointUnionOf"), self._list(tuple(rest)))]
        if name == "HasKey":
            return [(term, owl("hasKey"), self._list(_parts(rest[0]) + _parts(rest[1])))]
        if name == "ClassAssertion":
            return [(self.term(rest[0]), v.TYPE, term)]
        return [(self.term(rest[0]), term, self.term(rest[1]))]

    def _expression(self, kind: str, name: str, parts: tuple[Part, ...]) -> Term:
        made = v.CLASS if kind == "Object" else m.DATATYPE
        if name in m.COLLECTIONS:
            return self._node(made, (m.COLLECTIONS[name], self._list(parts)))
        if name == "ComplementOf":
            return self._node(made, (m.COMPLEMENTS[kind], parts[0]))
        pairs: list[tuple[Term, Part]]
        if name in m.CARDINALITIES:
            number, on, *filler = parts
            pairs = [(m.CARDINALITIES[name][len(filler)], literal(self.term(number), "", _NUMBER))]
            pairs += [(m.QUALIFIERS[kind], part) for part in filler]
        else:
            on = parts[0]
            pairs = [(m.FILLERS[name], parts[1]) if parts[1:] else (owl("hasSelf"), m.TRUE)]
        return self._node(owl("Restriction"), (owl("onProperty"), on), *pairs)

    def _rule_part(self, name: str, parts: tuple[Part, ...]) -> Term:
        if name == "Variable":
            self.add(variable := self.term(parts[0]), v.TYPE, swrl("Variable"))
            return variable
        if name == "BuiltInAtom":
            arguments = swrl("arguments"), self._list(parts[1:], v.term("rdf:List"))
            return self._node(swrl("BuiltinAtom"), (swrl("builtin"), parts[0]), arguments)
        if name in m.ATOMS:
            return self._node(m.ATOMS[name][0], *zip(m.ATOMS[name][1], parts, strict=True))
        return self._list(parts, swrl("AtomList"))

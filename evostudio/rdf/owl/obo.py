"""Read OBO format, with the meaning in OWL that its version 1.4 gives to each tag."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.owl import functional
from evostudio.rdf.owl.kinds import ANNOTATIONS
from evostudio.rdf.owl.model import (
    CHARACTERISTICS,
    ENTITIES,
    Node,
    Ontology,
    Part,
    check,
    with_roles,
)
from evostudio.rdf.owl.names import resolve
from evostudio.rdf.owl.obo_clauses import Clause, Pairs, Stanza, stanzas
from evostudio.rdf.owl.obo_names import OBO, SCOPES, Identifiers
from evostudio.rdf.terms import Term, iri, literal
from evostudio.wording import counted, listing

_KINDS = {"Term": "Class", "Typedef": "ObjectProperty", "Instance": "NamedIndividual"}
_LINKS = {
    ("Class", "is_a"): "SubClassOf",
    ("Class", "equivalent_to"): "EquivalentClasses",
    ("Class", "disjoint_from"): "DisjointClasses",
    ("ObjectProperty", "is_a"): "SubObjectPropertyOf",
    ("ObjectProperty", "equivalent_to"): "EquivalentObjectProperties",
    ("ObjectProperty", "disjoint_from"): "DisjointObjectProperties",
    ("ObjectProperty", "inverse_of"): "InverseObjectProperties",
    ("ObjectProperty", "domain"): "ObjectPropertyDomain",
    ("ObjectProperty", "range"): "ObjectPropertyRange",
    ("AnnotationProperty", "is_a"): "SubAnnotationPropertyOf",
    ("AnnotationProperty", "domain"): "AnnotationPropertyDomain",
    ("AnnotationProperty", "range"): "AnnotationPropertyRange",
}
_CHARACTERISTICS = {
    f"is_{name.replace('Inverse', 'Inverse_').lower()}": f"{name}ObjectProperty"
    for name in CHARACTERISTICS
}
_CHAINS = ("holds_over_chain", "equivalent_to_chain", "transitive_over")
_COMBINATIONS = {"intersection_of": "ObjectIntersectionOf", "union_of": "ObjectUnionOf"}
_COUNTS = {"cardinality": "Exact", "minCardinality": "Min", "maxCardinality": "Max"}
_LOGICAL = {*_COUNTS, "all_only", "all_some", "gci_relation", "gci_filler"}
# Kept as annotations, though they mean more in OBO.
_BEYOND_OWL = {*_COMBINATIONS, *_CHAINS, "disjoint_over", "is_anti_symmetric", "is_cyclic"}


def parse(text: str, base: str) -> Ontology:
    header, *rest = stanzas(text)
    return _Translation(header, rest, base).run()


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, line=line) from error


def _entities(node: Node) -> Iterator[tuple[str, Term]]:
    for annotation in node.annotations:
        yield from _entities(annotation)
    for part, role in with_roles(node):
        if isinstance(part, Node):
            yield from _entities(part)
        elif role in ENTITIES and part not in (*ANNOTATIONS, v.THING):
            yield ENTITIES[role], part


class _Translation:
    def __init__(self, header: Stanza, rest: list[Stanza], base: str) -> None:
        self._header, self._stanzas, self._base = header, rest, base
        self._id = Identifiers(header, rest, base)
        self._ontology = Ontology(prefixes=self._id.prefixes)
        self._metadata = {s.first("id") for s in rest if s.first("is_metadata_tag") == "true"}
        self._class_level = {s.first("id") for s in rest if s.first("is_class_level") == "true"}
        self._namespace = header.first("default-namespace")
        self._weakened = Counter[str]()
        self._embedded: list[Node] = []

    def run(self) -> Ontology:
        ontology = self._ontology
        for clause in self._header.clauses:
            with _at(clause.line):
                self._header_clause(clause)
        for stanza in self._stanzas:
            self._stanza(stanza)
        # OBO has no declarations, but OWL needs one for everything that is used.
        for kind, name in dict.fromkeys(e for node in ontology.content for e in _entities(node)):
            self._add("Declaration", Node(kind, (name,)))
        ontology.content += self._embedded
        if self._weakened:
            tags = [f"{tag} ({counted(n, 'line')})" for tag, n in sorted(self._weakened.items())]
            listed = listing(tags, limit=len(tags))
            ontology.notes.append(f"Kept, but without their full meaning in OBO: {listed}.")
        return ontology

    def _add(self, name: str, *parts: Part, notes: tuple[Node, ...] = ()) -> None:
        self._ontology.content.append(Node(name, parts, notes))

    def _say(self, subject: Term, tag: str, value: Term) -> None:
        self._add("AnnotationAssertion", self._id.tag(tag), subject, value)

    def _header_clause(self, clause: Clause) -> None:
        tag, value, name = clause.tag, clause.word(), self._header.first("ontology")
        if tag == "ontology":
            self._ontology.names[:1] = [iri(value if "://" in value else f"{OBO}{value}.owl")]
            if (version := self._header.first("data-version")) and "://" not in value:
                address = version if "://" in version else f"{OBO}{value}/{version}/{value}.owl"
                self._ontology.names[1:] = [iri(address.replace(" ", "%20"))]
        elif tag == "import":
            plain = ":" not in value and "." not in value
            self._add("Import", iri(f"{OBO}{value}.owl") if plain else resolve(value, self._base))
        elif tag == "owl-axioms":
            for axiom in functional.parse(value, self._base).content:
                check(axiom)  # Here, so that an error names the line of this file.
                self._embedded.append(axiom)
        elif tag in ("subsetdef", "synonymtypedef"):
            parent = "SubsetProperty" if tag == "subsetdef" else "SynonymTypeProperty"
            self._add("SubAnnotationPropertyOf", self._id(value), self._id.tag(parent))
            for text in filter(None, clause.words[1:2]):
                self._say(
                    self._id(value), "comment" if tag == "subsetdef" else "name", literal(text)
                )
            for scope in clause.words[2:3]:
                self._say(self._id(value), "hasScope", self._scope(scope))
        elif tag != "idspace" and (tag != "data-version" or not name or "://" in name):
            predicate, found, notes = self._annotation(clause)
            self._add("Annotation", predicate, found, notes=notes)
            if tag.startswith("treat-xrefs"):
                self._weakened[tag] += 1

    def _stanza(self, stanza: Stanza) -> None:
        name = stanza.first("id")
        with _at(stanza.line):
            if stanza.kind not in _KINDS:
                raise InputError(f"[{stanza.kind}] is not [Term], [Typedef] or [Instance]")
            if len(stanza.all("id")) != 1:
                raise InputError(f"this [{stanza.kind}] needs exactly one “id:”")
        with _at(stanza.all("id")[0].line):
            subject = self._id(name)
        kind = "AnnotationProperty" if name in self._metadata else _KINDS[stanza.kind]
        self._add("Declaration", Node(kind, (subject,)))
        if name in self._id.shorthands:
            self._say(subject, "shorthand", literal(name))
        if self._namespace and not stanza.all("namespace"):
            self._say(subject, "namespace", literal(self._namespace))
        for clause in stanza.clauses:
            with _at(clause.line):
                if kind == "Class" and clause.tag in _COMBINATIONS:
                    self._combination(subject, stanza.all(clause.tag))
                elif axiom := self._logical(kind, subject, clause):
                    self._add(axiom.name, *axiom.parts, notes=self._notes(clause))
                else:
                    self._assert(kind, subject, clause)

    def _assert(self, kind: str, subject: Term, clause: Clause) -> None:
        predicate, value, notes = self._annotation(clause)
        self._add("AnnotationAssertion", predicate, subject, value, notes=notes)
        if clause.tag in _BEYOND_OWL:
            self._weakened[clause.tag] += 1
        if clause.tag == "alt_id":  # A term that was merged into this one.
            merged = self._id(clause.word())
            self._add("Declaration", Node(kind, (merged,)))
            self._say(merged, "is_obsolete", literal("true", "", v.term("xsd:boolean")))
            self._say(merged, "replaced_by", subject)
            self._say(merged, "IAO:0000231", self._id("IAO:0000227"))

    def _combination(self, subject: Term, clauses: list[Clause]) -> None:
        parts = tuple(self._restriction(c) if c.words[1:] else self._id(c.word()) for c in clauses)
        whole = Node(_COMBINATIONS[clauses[0].tag], parts) if parts[1:] else parts[0]
        notes = tuple(note for clause in clauses for note in self._notes(clause))
        self._add("EquivalentClasses", subject, whole, notes=notes)

    def _logical(self, kind: str, subject: Term, clause: Clause) -> Node | None:
        tag, given, owner = clause.tag, dict(clause.qualifiers), list[Part]([subject])
        if "gci_relation" in given and "gci_filler" in given:
            ends = self._id(given["gci_relation"]), self._id(given["gci_filler"])
            owner = [Node("ObjectIntersectionOf", (subject, Node("ObjectSomeValuesFrom", ends)))]
        if (kind, tag) in _LINKS:
            return Node(_LINKS[kind, tag], (*owner, self._id(clause.word())))
        if tag == "relationship" and clause.word() not in self._metadata:
            if kind == "Class":
                return Node("SubClassOf", (*owner, self._restriction(clause)))
            if kind == "NamedIndividual":
                parts = self._id(clause.word()), subject, self._id(clause.word(1))
                return Node("ObjectPropertyAssertion", parts)
        if (kind, tag) == ("NamedIndividual", "instance_of"):
            return Node("ClassAssertion", (self._id(clause.word()), subject))
        if kind == "ObjectProperty" and tag in _CHARACTERISTICS and clause.word() == "true":
            return Node(_CHARACTERISTICS[tag], (subject,))
        if kind == "ObjectProperty" and tag in _CHAINS:
            if tag == "equivalent_to_chain":
                self._weakened[tag] += 1
            chain = (subject,) * (tag == "transitive_over") + tuple(map(self._id, clause.words))
            return Node("SubObjectPropertyOf", (Node("ObjectPropertyChain", chain), subject))
        return None

    def _restriction(self, clause: Clause) -> Node:
        ends, given = (self._id(clause.word()), self._id(clause.word(1))), dict(clause.qualifiers)
        parts = []
        for key in filter(given.__contains__, _COUNTS):
            if not (given[key].isascii() and given[key].isdigit()):
                raise InputError(f"“{given[key]}” is not a whole number", line=clause.line)
            if given[key] == "0" and key != "minCardinality":
                others = Node("ObjectComplementOf", ends[1:])
                return Node("ObjectAllValuesFrom", (ends[0], others))
            parts.append(Node(f"Object{_COUNTS[key]}Cardinality", (given[key], *ends)))
        if given.get("all_some") == "true":
            parts.append(Node("ObjectSomeValuesFrom", ends))
        if given.get("all_only") == "true":
            parts.append(Node("ObjectAllValuesFrom", ends))
        if parts:
            return Node("ObjectIntersectionOf", tuple(parts)) if parts[1:] else parts[0]
        by_value = clause.word() in self._class_level
        return Node("ObjectHasValue" if by_value else "ObjectSomeValuesFrom", ends)

    def _annotation(self, clause: Clause) -> tuple[Term, Term, tuple[Node, ...]]:
        tag, text, notes = clause.tag, clause.word(), self._notes(clause)
        if tag in ("property_value", "relationship"):
            value = clause.word(1)
            if clause.words[2:] or clause.quoted[1]:
                datatype = self._id(clause.words[2]) if clause.words[2:] else ""
                return self._id(text), literal(value, "", datatype), notes
            return self._id(text), self._id(value), notes
        if tag == "synonym" or tag.endswith("_synonym"):
            scope, *kinds = [tag[:-8].upper()] * (tag != "synonym") + clause.words[1:] or [
                "RELATED"
            ]
            notes += tuple(self._note("hasSynonymType", self._id(kind)) for kind in kinds)
            return self._scope(scope), literal(text), notes
        if tag in ("subset", "replaced_by", "consider") and (tag == "subset" or ":" in text):
            return self._id.tag(tag), self._id(text), notes
        if tag == "xref" and clause.quoted[-1] and clause.words[1:]:
            notes += (self._note("name", literal(clause.words[-1])),)
            return self._id.tag(tag), literal(" ".join(clause.words[:-1])), notes
        flag = (tag.startswith("is_") or tag == "builtin") and text in ("true", "false")
        datatype = v.term("xsd:boolean") if flag else ""
        return self._id.tag(tag), literal(" ".join(clause.words), "", datatype), notes

    def _scope(self, scope: str) -> Term:
        if scope not in SCOPES:
            raise InputError(f"“{scope}” is not a synonym's scope: {listing(SCOPES, 'or')}")
        return self._id.tag(SCOPES[scope])

    def _note(self, tag: str, value: Term, notes: tuple[Node, ...] = ()) -> Node:
        return Node("Annotation", (self._id.tag(tag), value), notes)

    def _qualifiers(self, pairs: Pairs) -> tuple[Node, ...]:
        return tuple(self._note(key, literal(text)) for key, text in pairs if key not in _LOGICAL)

    def _notes(self, clause: Clause) -> tuple[Node, ...]:
        notes = self._qualifiers(clause.qualifiers)
        for found in clause.references:
            label = [("name", found.description)] * bool(found.description)
            inner = self._qualifiers(label + found.qualifiers)
            notes += (self._note("xref", literal(found.name), inner),)
        return notes

"""Read a document in Manchester syntax, frame by frame."""

from __future__ import annotations

from collections.abc import Callable

from evostudio.rdf.owl.manchester_expressions import Expressions
from evostudio.rdf.owl.model import CHARACTERISTICS, SIGNATURES, Node, Ontology, Part
from evostudio.rdf.owl.tokens import Tokens
from evostudio.rdf.terms import is_literal


def _property_sections(kind: str) -> dict[str, str]:
    return {
        "Domain:": f"{kind}PropertyDomain",
        "Range:": f"{kind}PropertyRange",
        "SubPropertyOf:": f"Sub{kind}PropertyOf",
    }


def _comparisons(kind: str) -> dict[str, str]:
    return {
        "EquivalentTo:": f"Equivalent{kind}Properties",
        "DisjointWith:": f"Disjoint{kind}Properties",
        "Characteristics:": f"{kind}Property",
    }


# Each frame's entity, and the axiom that each of its sections states.
_FRAMES = {
    "Class:": (
        "Class",
        {
            "SubClassOf:": "SubClassOf",
            "SuperClassOf:": "SubClassOf",
            "EquivalentTo:": "EquivalentClasses",
            "DisjointWith:": "DisjointClasses",
            "DisjointUnionOf:": "DisjointUnion",
            "HasKey:": "HasKey",
        },
    ),
    "ObjectProperty:": (
        "ObjectProperty",
        _property_sections("Object")
        | _comparisons("Object")
        | {"InverseOf:": "InverseObjectProperties", "SubPropertyChain:": "SubObjectPropertyOf"},
    ),
    "DataProperty:": ("DataProperty", _property_sections("Data") | _comparisons("Data")),
    "AnnotationProperty:": ("AnnotationProperty", _property_sections("Annotation")),
    "Datatype:": ("Datatype", {"EquivalentTo:": "DatatypeDefinition"}),
    "Individual:": (
        "NamedIndividual",
        {
            "Types:": "ClassAssertion",
            "Facts:": "PropertyAssertion",
            "SameAs:": "SameIndividual",
            "DifferentFrom:": "DifferentIndividuals",
        },
    ),
}
_SYMMETRIC = ("Equivalent", "DisjointC", "DisjointO", "DisjointD", "InverseO", "Same", "Different")


def parse(text: str, base: str) -> Ontology:
    tokens = Tokens(text, base)
    while tokens.skip("Prefix:"):
        tokens.prefix()
    return _Frames(tokens).run()


class _Frames:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._read = tokens, Expressions(tokens)
        self._axioms: dict[Node, None] = {}

    def run(self) -> Ontology:
        tokens, names = self._tokens, list[str]()
        if tokens.skip("Ontology:"):
            while len(names) < 2 and tokens.peek() and not self._read.at_keyword():
                names.append(tokens.name("the ontology's IRI"))
        while tokens.peek():
            self._top_level()
        return Ontology(names, list(self._axioms), tokens.names.prefixes)

    def _add(self, name: str, parts: tuple[Part, ...], annotations: tuple[Node, ...] = ()) -> None:
        # Protégé repeats a symmetric axiom in the frames of both its entities.
        if name.startswith(_SYMMETRIC) and Node(name, parts[::-1], annotations) in self._axioms:
            return
        self._axioms[Node(name, parts, annotations, self._tokens.line(-1))] = None

    def _top_level(self) -> None:
        tokens, read, word = self._tokens, self._read, self._tokens.peek()
        members: dict[str, Callable[[], Part]] = {
            "EquivalentClasses:": read.expression,
            "DisjointClasses:": read.expression,
            "EquivalentProperties:": read.property,
            "DisjointProperties:": read.property,
            "SameIndividual:": read.name,
            "DifferentIndividuals:": read.name,
        }
        if word in _FRAMES:
            self._frame(*_FRAMES[tokens.take()])
        elif word in members:
            tokens.take()
            annotations, parts = self._annotations(), read.listed(members[word])
            name = word[:-1].replace("Properties", f"{read.kind(*parts)}Properties")
            self._add(name, parts, annotations)
        elif word == "Annotations:":
            self._axioms.update(dict.fromkeys(self._annotations()))
        elif tokens.skip("Import:"):
            self._add("Import", (read.name("an IRI"),))
        elif tokens.skip("Rule:"):
            annotations = self._annotations()
            self._add("DLSafeRule", read.rule(), annotations)
        else:
            raise tokens.unexpected("a section of this frame, or a new frame such as “Class:”")

    def _frame(self, entity: str, sections: dict[str, str]) -> None:
        tokens, read, annotations = self._tokens, self._read, self._annotations()
        subject = read.expression() if entity == "Class" else read.property()
        if isinstance(subject, str) and subject[0] == "<":
            self._add("Declaration", (Node(entity, (subject,)),), annotations)
        while (word := tokens.peek()) in sections or word == "Annotations:":
            if word == "Annotations:":
                for found in self._annotations():
                    predicate, value = found.parts
                    self._add("AnnotationAssertion", (predicate, subject, value), found.annotations)
                continue
            tokens.take()
            while True:
                annotations = self._annotations()
                self._add(*self._entry(word, sections[word], subject), annotations)
                if not tokens.skip(","):
                    break

    def _entry(self, section: str, name: str, subject: Part) -> tuple[str, tuple[Part, ...]]:
        tokens, read = self._tokens, self._read
        match section:
            case "Characteristics:":
                if tokens.peek() not in CHARACTERISTICS or tokens.peek() + name not in SIGNATURES:
                    raise tokens.unexpected("a characteristic such as Functional")
                return tokens.take() + name, (subject,)
            case "SubPropertyChain:":
                return name, (Node("ObjectPropertyChain", read.listed(read.property, "o")), subject)
            case "DisjointUnionOf:":
                return name, (subject, *read.listed(read.expression))
            case "HasKey:":
                return name, (subject, *self._keys())
            case "Types:" | "SuperClassOf:":
                return name, (read.expression(), subject)
            case "Facts:":
                negative, on, value = tokens.skip("not"), read.property(), read.value()
                kind = "Data" if is_literal(value) else "Object"
                return "Negative" * negative + kind + name, (on, subject, value)
        role = SIGNATURES[name].split()[1].rstrip("+")
        if role in ("class", "range"):
            return name, (subject, read.expression("Data" if role == "range" else "Object"))
        return name, (subject, read.property())

    def _keys(self) -> list[Node]:
        keys = [self._read.property()]
        while self._tokens.skip(",") or (self._tokens.peek() and not self._read.at_keyword()):
            keys.append(self._read.property())
        return [
            Node(f"{kind}Keys", tuple(key for key in keys if self._read.kind(key) == kind))
            for kind in ("Object", "Data")
        ]

    def _annotations(self) -> tuple[Node, ...]:
        return self._read.listed(self._annotation) if self._tokens.skip("Annotations:") else ()

    def _annotation(self) -> Node:
        annotations, line = self._annotations(), self._tokens.line()
        parts = self._read.name("an annotation property"), self._read.value()
        return Node("Annotation", parts, annotations, line)

"""An axiom's text parses back to its triples."""

import random

import pytest

from evostudio.changes.operations import additions
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.finding import standing_alone
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.parsing import parse_axioms
from evostudio.ontology.manchester.spelling import AxiomSpeller
from evostudio.ontology.manchester.words import KEYWORDS
from evostudio.ontology.notes import below, states_axiom, structure
from evostudio.ontology.rendering import plain
from evostudio.rdf import vocabulary as v
from evostudio.rdf.reader import read_file
from evostudio.rdf.terms import is_blank
from tests.turtle import shape


def round_trips(snapshot):
    """For each axiom: its text, its triples and those that the text gives."""
    triples, labels = list(snapshot.triples()), Labels(snapshot)
    logical = {s for s, _, o in triples if o in (v.OBJECT_PROPERTY, v.DATA_PROPERTY)}
    heads = [t for t in triples if not is_blank(t[0]) and (t[1] in KEYWORDS or t[1] in logical)]
    heads += filter(states_axiom, standing_alone(triples))
    shared = Names(snapshot, labels)
    for head in heads:
        text = plain(AxiomSpeller(snapshot, labels, shared).axiom(head))
        [axiom] = parse_axioms(shared, text)
        yield text, structure(snapshot, head), axiom.triples


def load(ontology, path):
    ontology.store.commit(additions(sorted(shape(read_file(path).triples))), "Load")
    return ontology.at()


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("formats/pizza/pizza-2.0.0.owl", 443),
        ("formats/pizza-1.3-protege/pizza.owl", 811),
        ("formats/bfo-2020/bfo-core.owl", 280),
        ("releases/ro/ro-2025-12-17.owl.gz", 2704),
    ],
)
def test_every_axiom_of_a_real_ontology(ontology, data, name, count):
    snapshot = load(ontology, data / name)
    found = list(round_trips(snapshot))
    assert [text for text, before, after in found if shape(before) != shape(after)] == []
    assert len(found) == count
    # No blank node has been passed over, but for those that annotate.
    covered = {triple[0] for _, before, _ in found for triple in before}
    for node, _, _ in snapshot.triples(p=v.ANNOTATED_SOURCE):
        covered.update(triple[0] for triple in below(snapshot, node))
    others = [t for t in snapshot.triples() if is_blank(t[0]) and t[0] not in covered]
    assert [triple[1] for triple in others] == [v.term("rdfs:seeAlso")] * ("/ro/" in name)


DECLARED = r"""
:A a owl:Class ; rdfs:label "it's \\ odd" . :B a owl:Class ; rdfs:label "twin" .
:C a owl:Class ; rdfs:label "twin" . :D a owl:Class ; rdfs:label "some" .
:E a owl:Class ; rdfs:label "Domain" . :F a owl:Class ; rdfs:label "owl:Thing" .
<http://other.org/a(1)> a owl:Class ; rdfs:label "twin" . :G a owl:Class ; rdfs:label "1st Größe" .
:p a owl:ObjectProperty ; rdfs:label "part of" . :order a owl:ObjectProperty .
:d a owl:DatatypeProperty ; rdfs:label "A" . :i a owl:NamedIndividual ; rdfs:label "true" .
"""
CLASSES = [":A", ":B", ":C", ":D", ":E", ":F", ":G", "<http://other.org/a(1)>", "owl:Thing"]
LITERALS = [
    *("1", "-2.50", "true", '"01"^^xsd:integer', '"1"^^xsd:decimal', '"1"^^xsd:boolean'),
    *('"x"^^xsd:integer', "1e3", '"2"^^xsd:float', '"a\\n\\"b\\\\d\\u0001"', '""', '"é"@fr-CA'),
]


def random_range(rng, depth):
    inner, typed = lambda: random_range(rng, depth - 1), "a rdfs:Datatype ;"
    facet = rng.choice(["minInclusive", "maxExclusive", "pattern", "length"])
    forms = [
        lambda: rng.choice(["xsd:int", "xsd:string", "rdfs:Literal"]),
        lambda: f"[ {typed} owl:oneOf ( {' '.join(rng.sample(LITERALS, 2))} ) ]",
        lambda: (
            f"[ {typed} owl:onDatatype xsd:int ; owl:withRestrictions "
            f"( [ xsd:{facet} {rng.choice(LITERALS)} ] [ xsd:maxInclusive 9 ] ) ]"
        ),
        lambda: f"[ {typed} owl:datatypeComplementOf {inner()} ]",
        lambda: f"[ {typed} owl:{rng.choice(['union', 'intersection'])}Of ({inner()} {inner()}) ]",
    ]
    return rng.choice(forms if depth > 0 else forms[:3])()


def random_class(rng, depth):
    if depth <= 0:
        return rng.choice([*CLASSES, "[ a owl:Class ; owl:oneOf ( :i :A ) ]"])
    inner = lambda: random_class(rng, depth - rng.randint(1, 2))  # noqa: E731
    if rng.random() < 0.4:
        members = " ".join(inner() for _ in range(rng.randint(2, 3)))
        forms = [f"unionOf ({members})", f"intersectionOf ({members})", f"complementOf {inner()}"]
        return f"[ a owl:Class ; owl:{rng.choice(forms)} ]"
    role = rng.choice([":p", ":order", "[ owl:inverseOf :p ]", ":d"])
    filler, on = (random_range(rng, 2), "DataRange") if role == ":d" else (inner(), "Class")
    count = f'"{rng.randint(0, 3)}"^^xsd:nonNegativeInteger'
    forms = [
        f"{rng.choice(['some', 'all'])}ValuesFrom {filler}",
        f"hasValue {rng.choice(LITERALS) if role == ':d' else ':i'}",
        f"{rng.choice(['minC', 'maxC', 'c'])}ardinality {count}",
        f"{rng.choice(['minQ', 'maxQ', 'q'])}ualifiedCardinality {count} ; owl:on{on} {filler}",
        *["hasSelf true"] * (role != ":d"),
    ]
    return f"[ a owl:Restriction ; owl:onProperty {role} ; owl:{rng.choice(forms)} ]"


def test_random_expressions_with_awkward_names(ontology):
    rng = random.Random(6)
    links = ["rdfs:subClassOf", "owl:equivalentClass", "owl:disjointWith"]
    axioms = [
        f"{random_class(rng, rng.randint(0, 1))} {rng.choice(links)} {random_class(rng, 3)} ."
        for _ in range(400)
    ]
    found = list(round_trips(ontology.add(DECLARED + "\n".join(axioms))))
    assert len(found) >= 400
    assert [text for text, before, after in found if shape(before) != shape(after)] == []

import pytest

from evostudio import InputError
from evostudio.ontology import edits
from evostudio.ontology.description import Description
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.editing import (
    add_axioms,
    closure,
    remove_axioms,
    remove_statement,
    replace_axiom,
)
from evostudio.ontology.manchester.finding import equal_axioms, standing_alone
from evostudio.ontology.manchester.listing import can_be_retyped, spelled_axioms
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.parsing import parse_axioms
from evostudio.ontology.manchester.suggesting import suggestions
from evostudio.ontology.notes import notes_on
from evostudio.ontology.rendering import plain
from evostudio.rdf import vocabulary as v
from tests.turtle import ex, shape, triples

DECLARED = """
:A a owl:Class . :B a owl:Class . :C a owl:Class . :Age a rdfs:Datatype .
:p a owl:ObjectProperty ; rdfs:label "part of" . :q a owl:ObjectProperty .
:d a owl:DatatypeProperty . :i a owl:NamedIndividual . :j a owl:NamedIndividual .
"""
SOME = "[ a owl:Restriction ; owl:onProperty :q ; owl:someValuesFrom :{} ]".format
DENIAL = "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :i ; owl:assertionProperty"


@pytest.fixture
def typed(ontology):
    ontology.add(DECLARED)
    return lambda text: parse_axioms(Names(ontology.at(), Labels(ontology.at())), text)


def head(ontology, axioms):
    [found] = equal_axioms(ontology.at(), axioms[0])
    return found


@pytest.mark.parametrize(
    ("text", "turtle"),
    [
        ("A SubClassOf: B, q some C", f":A rdfs:subClassOf :B, {SOME('C')} ."),
        (
            "A EquivalentTo B that q some C or not A",
            ":A owl:equivalentClass [ a owl:Class ; owl:unionOf ( [ a owl:Class ; "
            f"owl:intersectionOf (:B {SOME('C')}) ] [ a owl:Class ; owl:complementOf :A ] ) ] .",
        ),
        ("q some A SubClassOf B", f"{SOME('A')} rdfs:subClassOf :B ."),
        ("'part of' o q SubPropertyOf q", ":q owl:propertyChainAxiom (:p :q) ."),
        (
            "q SubPropertyChain :p o inverse(q)",
            ":q owl:propertyChainAxiom (:p [owl:inverseOf :q]).",
        ),
        ("q DisjointWith p", ":q owl:propertyDisjointWith :p ."),
        ("q Characteristics Transitive", ":q a owl:TransitiveProperty ."),
        ("A HasKey q, d", ":A owl:hasKey (:q :d) ."),
        ("A DisjointUnionOf B, C", ":A owl:disjointUnionOf (:B :C) ."),
        ("DisjointProperties: p, q", "[] a owl:AllDisjointProperties ; owl:members (:p :q) ."),
        ("DifferentIndividuals: i, j", "[] a owl:AllDifferent ; owl:distinctMembers (:i :j) ."),
        ("i Facts q j, d 1.5f", ':i :q :j ; :d "1.5"^^xsd:float .'),
        (
            'i Facts q [rdf:type A; rdf:type (q some B); d 3; q []; rdfs:label "x"]',
            f':i :q [ a :A, {SOME("B")} ; :d 3 ; :q [] ; rdfs:label "x" ] .',
        ),
        ("i SameAs [q j]", ":i owl:sameAs [ :q :j ] ."),
        ("[d 3] Type A", "[ :d 3 ] a :A ."),
        (
            "A SubClassOf q value [rdf:type B]",
            ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :q ; owl:hasValue [a :B] ] .",
        ),
        ("i Facts not q j", f"{DENIAL} :q ; owl:targetIndividual :j ."),
        ('i Facts not d "x"@en', f'{DENIAL} :d ; owl:targetValue "x"@en .'),
        (
            r'Age EquivalentTo xsd:int[<5, pattern "\d"]',
            ":Age owl:equivalentClass [ a rdfs:Datatype ; owl:onDatatype xsd:int ; "
            r'owl:withRestrictions ([ xsd:maxExclusive 5 ] [ xsd:pattern "\\d" ]) ] .',
        ),
    ],
)
def test_an_axiom_is_added_once_and_removed_whole(ontology, typed, text, turtle):
    ontology.apply(add_axioms, typed(text))
    assert ontology.shape() == shape(DECLARED + turtle)
    assert ontology.apply(add_axioms, typed(text)) is None
    ontology.apply(remove_axioms, typed(text), valid="FROM 2000")
    assert ontology.shape() == shape(DECLARED)
    assert ontology.shape("1999") == shape(DECLARED + turtle)


def test_anonymous_individuals_of_two_classes_differ(ontology, typed):
    ontology.apply(add_axioms, typed("i Facts q [rdf:type A], q [rdf:type B]"))
    assert ontology.shape() == shape(DECLARED + ":i :q [ a :A ], [ a :B ] .")


@pytest.mark.parametrize(
    ("turtle", "typable"),
    [
        (':i :q [ a :A ; :d 1 ; :r [ :s "x"@en ] ] .', True),
        (":i :q [ :r (:j) ] .", False),
        (":i :q _:shared . :j :p _:shared .", False),
        (":i :q [ :r _:twice ; :s _:twice ] .", False),
    ],
)
def test_a_blank_value_is_retyped_only_if_nothing_would_be_lost(ontology, typed, turtle, typable):
    snapshot = ontology.add(turtle)
    [statement] = snapshot.triples(ex("i"), ex("q"))
    assert can_be_retyped(snapshot, Labels(snapshot), statement) is typable


def test_a_rule_is_spelled_as_it_was_typed(ontology, typed):
    text = "Rule: A(?x), d(?x, ?n), swrlb:lessThan(?n, 18), sameAs(?x, i) -> (q some B)(?x)"
    ontology.apply(add_axioms, typed(text))
    assert spelled_axioms(ontology.at(), None) == [text]


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("A SubClassOf q some", 20, "the text ends"),
        ("A SubClassOf q someB", 16, "found “someB”"),
        ("A SubClassOf Z", 14, "nothing is named “Z”"),
        ("A SubClassOf :Z", 14, "nothing is named “:Z”"),
        ("A SubClassOf 'part", 14, "never closed"),
        ("A SubClassOf B some C", 14, "“B” is a class, but a property"),
        ("A SubClassOf q", 14, "is an object property, but a class"),
        ("A SubClassOf d some B", 21, "a datatype is needed"),
        ("A SubClassOf q some rdf:JSON", 21, "is a datatype, but a class"),
        ("A SubClassOf q value 3", 22, "an individual is needed"),
        ("A SubClassOf q value _:b1", 22, "anonymous individual has no name"),
        ("A SubClassOf []", 14, "a class is needed"),
        ("A SubClassOf q min -1", 20, "whole number"),
        ("d Range xsd:int[big 3]", 17, "not a facet"),
        ("A SubClassOf " + "not " * 2000 + "B", 166, "nested"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_is_placed_and_explained(typed, text, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        typed(text)
    assert caught.value.column == column


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("A SubClassOf q ", ["Self", "exactly", "max", "min", "only", "some", "value"]),
        ("A SubClassOf B ", ["and", "or", "that"]),
        ("A SubClassOf 'part o", ["'part of'"]),
        ("A SubClassOf q value ", ["i", "j", "false", "true"]),
        ("A SubClassOf d some Ag", ["Age"]),
        ("A SubClassOf q some Ag", []),
        ("q Characteristics Tr", ["Transitive"]),
    ],
)
def test_suggestions_fit_the_place(ontology, typed, before, expected):
    names = Names(ontology.at(), Labels(ontology.at()))
    assert suggestions(names, before, whole=False)[1] == expected


FORMS = [
    "A SubClassOf B",
    "A SubClassOf q some B",
    "q some A SubClassOf C",
    "DisjointClasses: A, B",
]


@pytest.mark.parametrize("old", FORMS)
@pytest.mark.parametrize("new", [form.replace("A", "C") for form in FORMS])
def test_annotations_follow_an_edit_between_any_two_forms(ontology, typed, old, new):
    ontology.apply(add_axioms, typed(old))
    ontology.apply(edits.annotate, head(ontology, typed(old)), v.COMMENT, '"why"')
    before = ontology.shape()
    ontology.apply(replace_axiom, head(ontology, typed(old)), typed(new), valid="FROM 2000")
    assert ontology.shape("1999") == before
    [note] = notes_on(ontology.at(), head(ontology, typed(new)))
    ontology.apply(edits.replace, note, (note[0], v.COMMENT, '"because"'))
    [note] = notes_on(ontology.at(), head(ontology, typed(new)))
    assert note[2] == '"because"'
    ontology.apply(remove_statement, note)
    assert ontology.shape() == shape([*triples(DECLARED), *typed(new)[0].triples])


def test_editing_a_restriction_logs_only_that_restriction(ontology, typed):
    ontology.apply(add_axioms, typed("A SubClassOf q some B, q some C, q only (B or C)"))
    old = head(ontology, typed("A SubClassOf q some B"))
    commit = ontology.apply(replace_axiom, old, typed("A SubClassOf q some A"))
    assert (commit.added, commit.removed) == (4, 4)


def test_an_expression_with_two_axioms_loses_only_one(ontology, typed):
    ontology.add(f"{SOME('A')} rdfs:subClassOf :B, :C .")
    ontology.apply(remove_axioms, typed("q some A SubClassOf B"))
    assert ontology.shape() == shape(f"{DECLARED} {SOME('A')} rdfs:subClassOf :C .")


def test_a_closure_covers_every_filler_of_the_property(ontology, typed):
    ontology.apply(add_axioms, typed("A SubClassOf q some B, p some A"))
    ontology.apply(add_axioms, typed("A EquivalentTo B and q some (not C)"))
    axiom = closure(ontology.at(), head(ontology, typed("A SubClassOf q some B")))
    ontology.apply(add_axioms, [axiom])
    assert "A SubClassOf q only (B or (not C))" in spelled_axioms(ontology.at(), ex("A"))


def test_a_class_is_described_in_sections(ontology, typed):
    for text in [*FORMS, "C DisjointWith A", "B SubClassOf p some C", "i Type A"]:
        ontology.apply(add_axioms, typed(text))
    found = Description(ontology.at(), Labels(ontology.at()), ex("A"))
    rows = found.statements(False, False, 99) + found.instances(9) + found.inherited(9)
    assert [(row.title, plain(row.value), row.source) for row in rows] == [
        ("type", "Class", ""),
        ("subclass of", "B", ""),
        ("subclass of", "q some B", ""),
        ("general axioms", "q some A SubClassOf C", ""),
        ("disjoint with", "B", ""),
        ("disjoint with", "C", ""),
        ("instances", "i", ""),
        ("inherited", "'part of' some C", ex("B")),
    ]
    assert (found.usage_count(1), len(found.usage(2))) == ((4, False), 2)


def test_only_what_hangs_from_no_entity_stands_alone():
    pointing = "[] owl:annotatedSource :A ; owl:annotatedProperty :r ; owl:annotatedTarget :{} ."
    text = f":A :r :B, [ :r :C ] . [] :loose 1 . {pointing.format('B')} {pointing.format('Gone')}"
    graph = triples(text)
    nodes = {node for node, _, _ in standing_alone(graph)}
    assert nodes == {s for s, p, o in graph if ex("loose") == p or ex("Gone") == o}


def test_a_note_that_has_moved_to_another_subject_stays_there(ontology, typed):
    [old], [new] = typed("A SubClassOf B"), typed("C SubClassOf B")
    ontology.apply(add_axioms, [old])
    ontology.apply(edits.annotate, old.head, v.COMMENT, '"why"')
    ontology.apply(replace_axiom, old.head, [new], valid="FROM 2000")
    ontology.apply(add_axioms, [old])
    ontology.apply(remove_axioms, [old])
    assert [note[2] for note in notes_on(ontology.at(), new.head)] == ['"why"']

"""Labels, hierarchies, search and descriptions."""

import pytest

from evostudio import InputError
from evostudio.ontology.description import Description
from evostudio.ontology.graphs import MemoryGraph
from evostudio.ontology.hierarchy import Hierarchy
from evostudio.ontology.labels import Labels
from evostudio.ontology.rendering import Renderer, plain
from evostudio.ontology.search import resolve, search
from evostudio.rdf.terms import local_name
from evostudio.store.indexing import Tree
from tests.turtle import ex, triples


def expanded(hierarchy, path=()):
    for entity in hierarchy.children(path, 100)[0]:
        yield "/".join(map(local_name, (*path, entity)))
        yield from expanded(hierarchy, (*path, entity))


@pytest.mark.parametrize(
    ("facts", "language", "expected"),
    [
        ('rdfs:label "a"@de, "b"@en', "en", "b"),
        ('rdfs:label "a"@de, "b"@en', "de-AT", "a"),
        ('rdfs:label "a"@fr, "b"', "en", "b"),
        ('rdfs:label "a" ; skos:prefLabel "b"', "en", "a"),
        ('skos:prefLabel "b"@zh', "en", "b"),
        ('rdfs:label " "', "en", "A"),
    ],
)
def test_labels(facts, language, expected):
    assert Labels(MemoryGraph(triples(f":A {facts} .")), language)(ex("A")) == expected


def test_a_class_shows_under_each_parent(ontology):
    snapshot = ontology.add(":C rdfs:subClassOf :A, :B . :A rdfs:subClassOf owl:Thing .")
    hierarchy = Hierarchy(snapshot, Labels(snapshot), Tree.CLASSES)
    assert list(expanded(hierarchy)) == ["A", "A/C", "B", "B/C"]


def test_every_class_of_a_cycle_is_reachable_and_marked(ontology, inputs):
    snapshot = ontology.add(inputs / "subclass-cycle/input.ttl")
    hierarchy = Hierarchy(snapshot, Labels(snapshot), Tree.CLASSES)
    classes = {s for s, _, _ in snapshot.triples()}
    shown = {row.rpartition("/")[2] for row in expanded(hierarchy)}
    assert shown == set(map(local_name, classes))
    assert len(shown) == 4
    assert all(hierarchy.has_path(hierarchy.path_to(entity)) for entity in classes)
    assert any(map(hierarchy.in_cycle, classes))


def test_a_cycle_is_one_only_while_all_its_links_hold(ontology):
    ontology.add(":A rdfs:subClassOf :B .")
    ontology.add(":B rdfs:subClassOf :A .", "FROM 2000")
    trees = [Hierarchy(s, Labels(s), Tree.CLASSES) for s in map(ontology.at, ("1999", "2000"))]
    assert [list(expanded(tree)) for tree in trees] == [["B", "B/A"], ["A", "A/B", "A/B/A"]]
    assert [tree.in_cycle(ex("A")) for tree in trees] == [False, True]


def test_individuals_are_grouped_by_class(ontology):
    snapshot = ontology.add(':x a :C . :y rdfs:label "y" .')
    assert list(expanded(Hierarchy(snapshot, Labels(snapshot), Tree.INDIVIDUALS))) == [
        "C",
        "C/x",
        "y",
    ]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("boat", ["Boat", "Boathouse", "TugBoat"]),
        ("tug b", ["TugBoat"]),
        ("cafe", ["X1"]),
        ("bistro", ["X1"]),
        (":Tug", ["TugBoat"]),
        ("http://example.org/X1", ["X1"]),
        ('100% "or" NEAR*', ["Odd"]),
        ("former", []),
        ("'; --", []),
    ],
)
def test_search(ontology, typed, expected):
    ontology.add(':Boat rdfs:label "former" .', "UNTIL 2000")
    snapshot = ontology.add(
        """:Boat a owl:Class . :TugBoat a owl:Class . :Boathouse a owl:Class .
        :X1 rdfs:label "Café" ; skos:altLabel "bistro" . :Odd rdfs:label '100% "or" NEAR*' ."""
    )
    assert [local_name(hit.entity) for hit in search(snapshot, Labels(snapshot), typed)] == expected


def test_a_name_means_the_entity_of_the_viewed_date(ontology):
    ontology.add(':Old rdfs:label "Bonn" .', "UNTIL 2000")
    ontology.add(':New rdfs:label "Bonn" .', "FROM 1990")
    assert [resolve(ontology.at(year), "bonn") for year in ("1980", "2010")] == [
        ex("Old"),
        ex("New"),
    ]
    with pytest.raises(InputError, match="could be any of :New, :Old"):
        resolve(ontology.at("1995"), "Bonn")
    with pytest.raises(InputError, match="nothing is named “Köln”"):
        resolve(ontology.at(), "Köln")


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("[ owl:onProperty :p ; owl:allValuesFrom [ owl:unionOf (:B :C) ] ]", "p only (B or C)"),
        ("[ owl:onProperty :p ; owl:minQualifiedCardinality 2 ; owl:onClass :B ]", "p min 2 B"),
        ("[ owl:complementOf [ owl:oneOf (:a :and) ] ]", "not {a, 'and'}"),
        ("[ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:maxExclusive 5 ]) ]", "int[< 5]"),
        ("_:x . _:x :next _:x", "[next …]"),
    ],
)
def test_expressions_are_spelled_out(expression, expected):
    graph = MemoryGraph(triples(f":A :is {expression} ."))
    [(_, _, node)] = graph.triples(ex("A"))
    assert plain(Renderer(graph, Labels(graph)).value(node)) == expected


def test_a_description_spells_statements_of_other_dates_and_finds_usage(ontology):
    ontology.add(":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :B ] .", "UNTIL 2000")
    snapshot = ontology.add(':A rdfs:label "a" ; rdfs:subClassOf :C .')
    found = Description(snapshot, Labels(snapshot), ex("A"))
    rows = found.statements(annotations=False, other_dates=True, limit=9)
    assert [(plain(row.value), row.holds) for row in rows] == [("C", True), ("p value B", False)]
    past = ontology.at("1999")
    [use] = Description(past, Labels(past), ex("B")).usage(9)
    assert plain(use.value) == "a subclass of p value B"


def test_a_defined_class_shows_under_its_genus_unless_that_would_hide_it(ontology):
    defined = ":%s a owl:Class ; owl:equivalentClass [ owl:intersectionOf ( :%s [ :p :q ] ) ] . "
    pairs = ("Cheesy", "Pizza"), ("A", "B"), ("B", "A"), ("C", "Unknown")
    snapshot = ontology.add("".join(defined % pair for pair in pairs) + ":Pizza a owl:Class .")
    hierarchy = Hierarchy(snapshot, Labels(snapshot), Tree.CLASSES)
    assert list(expanded(hierarchy)) == ["B", "B/A", "C", "Pizza", "Pizza/Cheesy"]
    assert hierarchy.path_to(ex("Cheesy")) == (ex("Pizza"), ex("Cheesy"))

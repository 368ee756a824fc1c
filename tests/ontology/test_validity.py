import pytest

from evostudio.errors import InputError
from evostudio.ontology import edits
from evostudio.ontology.validity import set_validity
from tests.turtle import ex, shape

AXIOM = """:a :p [ :on ( 1 2 ) ] . [ a owl:Axiom ; owl:annotatedSource :a ; rdfs:comment "why" ;
           owl:annotatedProperty :p ; owl:annotatedTarget [ :on ( 1 2 ) ] ] ."""


def link(ontology):
    [(triple, _)] = ontology.at().timed(ex("a"), ex("p"))
    return triple


def test_groups_and_annotations_follow(ontology):
    ontology.add(AXIOM, "[2000, 2010)")
    ontology.apply(set_validity, link(ontology), valid="UNTIL 1990 + [2005, 2020)")
    for date in ("1980", "2005", "2019"):
        assert ontology.shape(date) == shape(AXIOM)
    for date in ("1990", "2004", "2020"):
        assert ontology.shape(date) == set()


def test_new_time_takes_the_nearest_form_of_a_group(ontology):
    [old] = ontology.add(":a :p [ :on :x ] .", "FROM 2000").triples(p=ex("on"))
    ontology.apply(edits.replace, old, (*old[:2], ex("y")), valid="FROM 2005")
    ontology.apply(set_validity, link(ontology), valid="[2000, 2010)")
    ontology.apply(set_validity, link(ontology), valid="ALWAYS")
    assert ontology.shape("1990") == shape(":a :p [ :on :x ] .")
    assert ontology.shape("2015") == shape(":a :p [ :on :y ] .")


def test_a_shared_node_comes_along_without_its_other_user(ontology):
    ontology.add(":a :p _:n . :b :p _:n . _:n :on :x .", "[2000]")
    ontology.apply(set_validity, link(ontology), valid="[2010]")
    assert ontology.shape("2000") == shape(":b :p [ :on :x ] .")
    assert ontology.shape("2010") == shape(":a :p [ :on :x ] .")


def test_an_unknown_statement_is_refused(ontology):
    with pytest.raises(InputError, match="not valid at any time"):
        ontology.apply(set_validity, (ex("a"), ex("p"), ex("b")))

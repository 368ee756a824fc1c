import random

import pytest

from evostudio import InputError
from evostudio.ontology import edits
from evostudio.rdf import blanks
from evostudio.rdf import vocabulary as v
from evostudio.rdf.reader import read_file
from evostudio.store.indexing import Tree
from tests.turtle import ex, shape

SOME = "[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :C ]"
NOTE = "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; "
SHARED = f"""
    :A rdfs:subClassOf _:r . _:r a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :C .
    {NOTE} owl:annotatedTarget _:r ; rdfs:comment "why" ."""
COPIED = f':A rdfs:subClassOf {SOME} . {NOTE} owl:annotatedTarget {SOME} ; rdfs:comment "why" .'


def only(ontology, s=None, p=None, o=None):
    [triple] = ontology.at().triples(s, p, o)
    return triple


@pytest.mark.parametrize("axiom", [SHARED, COPIED])
def test_a_restriction_ends_whole_with_its_annotation(ontology, axiom):
    ontology.add(f"{axiom} :A a owl:Class .")
    ontology.apply(edits.remove, only(ontology, ex("A"), v.SUBCLASS_OF), valid="FROM 2000")
    assert ontology.shape("2000") == shape(":A a owl:Class .")
    assert ontology.shape("1999") == shape(f"{axiom} :A a owl:Class .")


@pytest.mark.parametrize("axiom", [SHARED, COPIED])
def test_an_annotation_follows_a_replaced_restriction(ontology, axiom):
    ontology.add(axiom)
    old = only(ontology, ex("A"))
    ontology.apply(edits.replace, old, (*old[:2], ex("B")))
    moved = f':A rdfs:subClassOf :B . {NOTE} owl:annotatedTarget :B ; rdfs:comment "why" .'
    assert ontology.shape() == shape(moved)


@pytest.mark.parametrize("axiom", [SHARED, COPIED])
def test_the_last_annotation_takes_its_node_but_not_the_axiom(ontology, axiom):
    ontology.add(axiom)
    ontology.apply(edits.remove, only(ontology, p=v.COMMENT))
    assert ontology.shape() == shape(f":A rdfs:subClassOf {SOME} .")


def test_a_node_that_another_subject_uses_loses_only_the_link(ontology):
    ontology.add(':A :p _:x . :B :p _:x . _:x :q "1" .')
    ontology.apply(edits.remove, only(ontology, ex("A")))
    assert ontology.shape() == shape(':B :p [ :q "1" ] .')


def test_moving_keeps_the_annotation_and_logs_two_and_two(ontology, inputs):
    before = read_file(inputs / "axiom-annotation/before.ttl").triples
    ontology.add(before)
    tug, _, boat = only(ontology, p=v.SUBCLASS_OF)
    commit = ontology.apply(edits.move, Tree.CLASSES, tug, boat, boat.replace("Boat", "Workboat"))
    assert (commit.added, commit.removed) == (2, 2)
    assert ontology.shape() == shape(inputs / "axiom-annotation/after.ttl")


def test_a_move_under_a_descendant_is_refused(ontology):
    ontology.add(":B rdfs:subClassOf :A . :C rdfs:subClassOf :B .")
    with pytest.raises(InputError, match="descendants"):
        ontology.apply(edits.move, Tree.CLASSES, ex("A"), None, ex("C"))


def test_a_replacement_holds_only_where_the_old_statement_did(ontology):
    ontology.add(':A :p "old" .', "[1990, 2000)")
    old = (ex("A"), ex("p"), '"old"')
    ontology.apply(edits.replace, old, (*old[:2], '"new"'), valid="FROM 1995")
    assert [ontology.at(y).objects(*old[:2]) for y in ("1994", "1995", "2000")] == [
        ['"old"'],
        ['"new"'],
        [],
    ]


def test_an_existing_iri_cannot_be_created_again(ontology):
    ontology.add(":A a owl:Class .")
    with pytest.raises(InputError, match=":A already exists"):
        ontology.apply(edits.create, ex("A"), [(v.TYPE, v.CLASS)])


@pytest.mark.parametrize("seed", range(15))
def test_deleting_drops_exactly_the_groups_that_mention_the_entity(ontology, seed):
    chance = random.Random(seed)

    def value(depth):
        if depth and chance.random() < 0.5:
            return chance.choice(["[ :p %s ; :q %s ]", "( %s %s )"]) % (value(depth - 1), value(0))
        return f":{chance.choice('ABCDE')}"

    for valid in ("[1990, 2000)", "[1995, 2005)", "FROM 2000"):
        ontology.add(" ".join(f"{value(0)} :r {value(3)} ." for _ in range(5)), valid)
    years = [str(year) for year in (1992, 1996, 1998, 2002, 2010)]
    before = {year: list(ontology.at(year).triples()) for year in years}
    ontology.apply(edits.delete, ex("A"), valid="[1997, 2008)")
    for year, triples in before.items():
        ground, groups = blanks.separate(triples)
        units = [[triple] for triple in ground] + [group.triples for group in groups]
        if "1997" <= year < "2008":
            units = [unit for unit in units if not any(ex("A") in triple for triple in unit)]
        assert set(ontology.at(year).triples()) == {triple for unit in units for triple in unit}

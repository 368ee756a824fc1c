import random

import pytest

from evostudio import InputError
from evostudio.changes.operations import Operation
from evostudio.ontology import skos
from evostudio.ontology.hierarchy import Hierarchy
from evostudio.ontology.labels import Labels
from evostudio.rdf import vocabulary as v
from evostudio.store.indexing import Tree
from evostudio.store.outline import Outline
from tests.turtle import ex, shape, when

NAMES = [ex(name) for name in "abcdef"]
UP, DOWN = (v.BROADER, v.TOP_CONCEPT_OF), (v.NARROWER, v.HAS_TOP_CONCEPT)


def plainly(triples):
    """Each concept with each of its parents, or with `None`."""
    links = {(s, o) for s, p, o in triples if p in UP} | {
        (o, s) for s, p, o in triples if p in DOWN
    }
    members = {(s, o) for s, p, o in triples if p == v.IN_SCHEME}
    concepts = {end for pair in links | members for end in pair}
    concepts |= {s for s, p, o in triples if (p, o) == (v.TYPE, v.CONCEPT)}
    links |= {pair for pair in members if not any(c == pair[0] != p for c, p in links)}
    return links | {(c, None) for c in concepts if not any(x == c != p for x, p in links)}


@pytest.mark.parametrize("seed", range(10))
def test_the_tree_is_what_the_triples_say_and_all_of_it_can_be_reached(ontology, seed):
    chance = random.Random(seed)
    for _ in range(12):
        a, b = chance.choices(NAMES, k=2)
        options = [(a, p, b) for p in (*UP, *DOWN, v.IN_SCHEME)]
        triple = chance.choice([*options, (a, v.TYPE, v.CONCEPT), (a, v.LABEL, '"x"')])
        region = when(chance.choice(["ALWAYS", "FROM 2000", "UNTIL 2000"]))
        ontology.store.commit([Operation(chance.random() < 0.85, triple, region)], "Edit")
        for snapshot in map(ontology.at, ("1999", "2000")):
            places = Outline(snapshot).places
            found = {
                (c, parent) for c in NAMES for tree, parent in places(c) if tree is Tree.CONCEPTS
            }
            assert found == plainly(list(snapshot.triples()))
            hierarchy = Hierarchy(snapshot, Labels(snapshot), Tree.CONCEPTS)
            assert all(hierarchy.path_to(concept) for concept, _ in found)


def test_a_move_keeps_the_manner_of_the_file(ontology):
    rest = ":s skos:hasTopConcept :a, :b . :b skos:inScheme :s ."
    ontology.add(f"{rest} :a skos:narrower :c . :c skos:broader :a .")
    ontology.apply(skos.move, ex("c"), ex("a"), ex("b"))
    moved = ":b skos:narrower :c . :c skos:broader :b ; skos:inScheme :s ."
    assert ontology.shape() == shape(rest + moved)
    with pytest.raises(InputError, match="descendants"):
        ontology.apply(skos.move, ex("b"), ex("s"), ex("c"))

"""A thesaurus is refactored alike, whichever end states its links."""

import pytest

from tests.turtle import shape


@pytest.fixture(params=["upward", "downward", "both"])
def thesaurus(request):
    """Turtle from links such as `b<a`. `S` is the scheme."""

    def spell(links):
        text = ":S a skos:ConceptScheme . "
        for child, parent in (link.split("<") for link in links.split()):
            up, down = (
                ("topConceptOf", "hasTopConcept") if parent == "S" else ("broader", "narrower")
            )
            text += f":{child} a skos:Concept . "
            text += f":{child} skos:{up} :{parent} . " * (request.param != "downward")
            text += f":{parent} skos:{down} :{child} . " * (request.param != "upward")
        return text

    return spell


CHAIN = "a<S b<a c<b d<c"


@pytest.mark.parametrize(
    ("before", "refactor", "after"),
    [
        (CHAIN, lambda p: p.delete(":b"), "a<S c<a d<c"),
        (CHAIN, lambda p: p.delete(":a"), "b<S c<b d<c"),
        ("a<S b<S c<a c<b", lambda p: p.delete(":a"), "b<S c<b"),
        (CHAIN, lambda p: p.delete(":b", descendants=True), "a<S"),
        (CHAIN, lambda p: p.merge(":d", ":b"), "a<S b<a c<b"),
        (CHAIN, lambda p: p.merge(":b", ":d"), "a<S c<a d<c d<a"),
    ],
)
def test_the_tree_keeps_its_shape(load, thesaurus, before, refactor, after):
    yard = load(thesaurus(before))
    assert not [note for note in refactor(yard.project).notes if "whole" in note]
    assert yard.shape() == shape(thesaurus(after))


def test_links_of_mixed_directions_are_one_hierarchy(load):
    yard = load(":a skos:narrower :b . :c skos:broader :b .")
    yard.project.delete(":b")
    assert yard.shape() == shape(":c skos:broader :a .")


def test_the_descendants_of_a_scheme_are_its_concepts(load, thesaurus):
    yard = load(thesaurus(CHAIN) + ":e skos:inScheme :S . :other a skos:Concept .")
    yard.project.delete(":S", descendants=True)
    assert yard.shape() == shape(":other a skos:Concept .")


def test_the_parts_of_a_split_are_labelled_like_the_source(load):
    yard = load(':a skos:prefLabel "a"@en .')
    yard.project.split(":a", ["x", "y"])
    assert yard.shape() == shape(':X skos:prefLabel "x"@en . :Y skos:prefLabel "y"@en .')

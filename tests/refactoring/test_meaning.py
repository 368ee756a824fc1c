import pytest

from evostudio.errors import InputError
from tests.refactoring.test_refactorings import DISJOINT, OBO, noted, some, under
from tests.turtle import shape


def either(members):
    return f"[ a owl:Class ; owl:unionOf ( {members} ) ]"


AB = either(":A :B")


@pytest.mark.parametrize(
    "axiom",
    [
        DISJOINT,
        '[] a owl:AllDisjointProperties ; rdfs:comment "why" ; owl:members ( {} ) .',
        "[] a owl:AllDifferent ; owl:distinctMembers ( {} ) .",
    ],
)
@pytest.mark.parametrize("listed", [":S :X :Y", ":X :S :Y", ":X :Y :S"])
def test_a_deleted_member_leaves_the_others_disjoint(load, axiom, listed):
    yard = load(axiom.format(listed))
    assert not yard.project.delete(":S", valid="FROM 2000").notes
    assert yard.shape() == shape(axiom.format(":X :Y"))
    assert yard.shape("1999") == shape(axiom.format(listed))


def test_a_deletion_counts_the_axioms_that_others_lose(load):
    lists = "".join(map(DISJOINT.format, [":S :C :X", ":S :C", ":C :X :S :Y"]))
    yard = load(lists + under(":C", ":S") + under(":U", some(":S")))
    notes = yard.project.delete(":S", descendants=True).notes
    assert notes == ["2 axioms of other entities go whole."]
    assert yard.shape() == shape(DISJOINT.format(":X :Y"))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (under(":U", some(":S")), under(":U", some(AB))),
        (under(":U", some(either(":M :S :N"))), under(":U", some(either(":M :A :B :N")))),
        (":p rdfs:domain :S ; rdfs:range :S .", f":p rdfs:domain {AB} ; rdfs:range {AB} ."),
        (
            noted(":p", "rdfs:range", ":S"),
            "_:u a owl:Class ; owl:unionOf ( :A :B ) ." + noted(":p", "rdfs:range", "_:u"),
        ),
        (":U :q [ owl:intersectionOf ( :S :X ) ] .", f":U :q [ owl:intersectionOf ( {AB} :X ) ] ."),
        (f"{some(':X')} rdfs:subClassOf :S .", f"{some(':X')} rdfs:subClassOf {AB} ."),
        (":S owl:equivalentClass :X .", f"{AB} owl:equivalentClass :X ."),
        (under(":S", some(":S")), under(":A", some(AB)) + under(":B", some(AB))),
        (":C rdfs:subClassOf :S .", ":C rdfs:subClassOf :A, :B ."),
        (
            DISJOINT.format(":S :X") + ":S rdfs:subClassOf :P . :C rdfs:subClassOf :S . :i a :S .",
            DISJOINT.format(":A :B :X") + ":A rdfs:subClassOf :P . :B rdfs:subClassOf :P ."
            f":C rdfs:subClassOf :P, {AB} . :i a :P, {AB} .",
        ),
        (":U :q [ owl:oneOf ( :x :S ) ] .", ":U :q [ owl:oneOf ( :x :A :B ) ] ."),
    ],
)
def test_a_split_keeps_the_meaning_of_a_use(load, before, after):
    yard = load(before)
    yard.project.split(":S", [":A", ":B"], valid="FROM 2000")
    assert yard.shape() == shape(after)
    assert yard.shape("1999") == shape(before)


def test_a_split_says_what_it_copied(load):
    yard = load(":p a owl:ObjectProperty . :x :p :y .")
    assert yard.project.split(":p", ["Chews on", "Bites"]).notes == [
        "2 statements are copied for each part."
    ]
    assert {edge[2] for edge in yard.edges()} == {"chewsOn", "bites"}


def test_the_parts_get_the_next_free_numbers(load):
    yard = load(f'<{OBO}RO_0000007> a owl:ObjectProperty ; rdfs:label "eats" .')
    yard.project.split("eats", ["chews", "bites", f"{OBO}RO_0000009"])
    assert {edge[2] for edge in yard.edges()} == {"RO_0000008", "RO_0000009", "RO_0000010"}


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda p: p.merge(":C", ":o"), ":C is a class and :o is an object property"),
        (lambda p: p.merge(":d", ":o"), "a data property and"),
        (lambda p: p.merge(":i", ":Undeclared"), "an individual and :Undeclared is a class"),
        (lambda p: p.deprecate(":C", replacement=":o", repoint=True), "a class and"),
        (lambda p: p.merge(":C", "owl:Thing"), "built-in"),
        (lambda p: p.rename(":C", "owl:Nothing"), "built-in"),
        (lambda p: p.split(":C", [":A", "rdfs:Resource"]), "built-in"),
        (lambda p: p.move_namespace(":", "xsd:"), "built-in"),
    ],
)
def test_another_kind_and_built_in_vocabulary_are_refused(load, attempt, cause):
    yard = load(
        ":C a owl:Class . :o a owl:ObjectProperty . :d a owl:DatatypeProperty . :i a :C ."
        ":Undeclared rdfs:subClassOf :C . owl:Thing a owl:Class ."
    )
    with pytest.raises(InputError, match=cause):
        attempt(yard.project)
    assert len(yard.project.log()) == 1

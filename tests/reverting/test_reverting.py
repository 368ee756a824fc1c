import random

import pytest
from rdflib import RDFS, Literal, Namespace

from evostudio import ConflictError, InputError, Project
from evostudio.ontology import edits
from evostudio.rdf.reader import read_string
from evostudio.store.indexing import Tree
from evostudio.store.snapshot import Snapshot
from evostudio.time.element import ALWAYS
from tests.turtle import EX, ex, shape

E = Namespace(EX)
SOME = ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :C ] ."
NOTED = """:T rdfs:subClassOf :%s . [] a owl:Axiom ; owl:annotatedSource :T ;
    owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :%s ; rdfs:comment "why" ."""


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p.evo") as made:
        yield made


def held(project, *at, **options):
    return shape(read_string(project.export(at=at or None, **options)).triples)


def note(name, text="x"):
    return E[name], RDFS.comment, Literal(text)


def test_a_revert_restores_exactly_the_region_that_changed(project):
    project.edit(add=[note("a")], valid="[1990, 2000)")
    project.edit(add=[note("a")], valid="FROM 1995")
    project.edit(add=[note("b")])
    project.revert(2)
    assert [project.contains(note("a"), at=year) for year in ("1999", "2000")] == [True, False]
    assert project.contains(note("b"))
    with pytest.raises(InputError, match="already been taken back"):
        project.revert(2)
    project.undo()
    assert project.contains(note("a"), at="2000")


def test_later_work_on_the_same_entity_is_listed_first(project):
    project.edit(add=[note("a")])
    project.edit(add=[(E.b, RDFS.subClassOf, E.a)], message="Build on it")
    project.edit(add=[note("a", "y")], message="Regretted")
    project.undo()
    with pytest.raises(ConflictError) as raised:
        project.revert(1)
    assert raised.value.conflicts == ["commit 2, by tester: Build on it"]
    assert project.revert(1, force=True).removed == 1


@pytest.mark.parametrize("seed", range(12))
def test_reverted_releases_leave_what_importing_the_rest_gives(project, write, seed):
    chance = random.Random(seed)
    parts = [f":s :p {n} ." for n in range(5)] + [SOME]
    texts = {year: " ".join(chance.sample(parts, 3)) for year in range(2001, 2006)}
    years = chance.sample(sorted(texts), 5)
    numbers = {y: project.import_file(write("r.ttl", texts[y]), date=str(y)).number for y in years}
    for year in chance.sample(years, 4):
        project.revert(numbers.pop(year), force=True)
        assert [release.commit for release in project.releases()] == [
            numbers[y] for y in sorted(numbers)
        ]
        for at in texts:
            in_force = max((y for y in numbers if y <= at), default=None)
            assert held(project, str(at)) == shape(texts.get(in_force, ""))


def test_one_change_is_reverted_with_its_whole_group(project, write):
    project.import_file(write("a.ttl", f'{SOME} :A rdfs:label "a" .'), add=True)
    [link] = project.snapshot().triples((None, RDFS.subClassOf, None))
    project.revert(1, only=link)
    assert held(project) == shape(':A rdfs:label "a" .')
    [inner] = project.snapshot(as_of=1).triples((None, None, E.C))
    project.revert(2, only=inner)
    assert held(project) == shape(f'{SOME} :A rdfs:label "a" .')
    with pytest.raises(InputError, match="did not change"):
        project.revert(2, only=':A rdfs:label "a"')


@pytest.mark.parametrize("parent", ["A", "B"])
def test_reverting_half_of_an_annotated_move_reverts_all_of_it(project, write, parent):
    project.import_file(write("a.ttl", NOTED % ("A", "A")), add=True)
    store = project._store
    store.edit(edits.move(Snapshot(store), Tree.CLASSES, ex("T"), ex("A"), ex("B"), ALWAYS), "Move")
    project.revert(2, only=f":T rdfs:subClassOf :{parent}")
    assert held(project) == shape(NOTED % ("A", "A"))


def test_reverting_an_annotated_addition_takes_the_annotation(project, write):
    project.import_file(write("a.ttl", NOTED % ("A", "A") + ":x :p :y ."), add=True)
    project.revert(1, only=":T rdfs:subClassOf :A")
    assert held(project) == shape(":x :p :y .")


def test_a_commit_is_restored_at_every_date(vehicles):
    vehicles.edit(add=[note("a")], valid="UNTIL 2000")
    vehicles.restore("@2")
    for year in ("1990", "2013", "2016", "2025"):
        assert held(vehicles, year) == held(vehicles, year, as_of=2)
    assert vehicles.restore("@2") is None


def test_a_snapshot_is_restored_over_a_time(vehicles):
    vehicles.restore("1.0", valid="FROM 2022")
    assert held(vehicles, "2025") == held(vehicles, tag="1.0")
    assert held(vehicles, "2021-12-31") == held(vehicles, tag="4.0")


def test_reverting_an_import_brings_back_the_edits_that_it_dropped(project, write):
    project.import_file(write("a.ttl", ":a :p 1 ."), date="2010")
    project.edit(add=[note("mine")], valid="FROM 2016")
    project.import_file(write("b.ttl", ":b :p 1 ."), date="2015", edits="drop")
    project.import_file(write("c.ttl", ":c :p 1 ."), date="2005")
    project.revert(3, force=True)
    assert held(project, "2017") == shape(':a :p 1 . :mine rdfs:comment "x" .')


@pytest.mark.parametrize("only", [None, ":A rdfs:subClassOf []"])
def test_reverting_the_making_of_a_group_takes_its_later_parts(project, write, only):
    project.import_file(write("a.ttl", SOME), add=True)
    project.run(
        "UPDATE { ?r owl:someValuesFrom :C } SET { ?r owl:someValuesFrom :Z } VALID FROM 2015"
    )
    project.run(f"INSERT DATA {{ {NOTED % ('A', 'A')} }}")
    project.revert(1, only=only, force=True)
    assert held(project, "2010") == held(project, "2020") == shape(NOTED % ("A", "A"))


def test_reverting_a_change_to_a_group_leaves_the_time_when_it_is_gone(project, write):
    project.import_file(write("a.ttl", SOME), add=True)
    project.run(
        "UPDATE { ?r owl:someValuesFrom :C } SET { ?r owl:someValuesFrom :Z } VALID FROM 2015"
    )
    project.run("DELETE { :A rdfs:subClassOf ?o } VALID FROM 2016")
    project.revert(2, force=True)
    assert [held(project, year) for year in ("2015", "2016")] == [shape(SOME), set()]


def test_reverting_an_axiom_takes_annotations_added_since(project, write):
    project.import_file(write("a.ttl", ":T rdfs:subClassOf :A ."), add=True)
    project.import_file(write("b.ttl", NOTED % ("A", "A")), add=True)
    project.revert(1, force=True)
    assert held(project) == set()


def test_imports_that_a_restore_undoes_are_releases_no_more(vehicles):
    vehicles.restore("@2")
    assert [release.tag for release in vehicles.releases()] == ["1.0", "2.0"]

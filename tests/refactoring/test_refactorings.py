import random

import pytest

from tests.turtle import EX, ex, shape

OBO, SCHEMA = "http://purl.obolibrary.org/obo/", "https://schema.org/"


def some(filler):
    return f"[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom {filler} ]"


def noted(s, p, o):
    return (
        f"{s} {p} {o} . [] a owl:Axiom ; owl:annotatedSource {s} ; owl:annotatedProperty {p} ;"
        f' owl:annotatedTarget {o} ; rdfs:comment "why" . '
    )


def under(child, parent):
    return noted(child, "rdfs:subClassOf", parent)


def test_a_rename_reuses_blank_nodes_and_is_one_undo(load, inputs):
    yard = load(inputs / "rename-iri" / "before.ttl")
    result = yard.project.rename("Tug", ":Towboat")
    assert (result.added, result.removed) == (5, 5)
    assert yard.shape() == shape(inputs / "rename-iri" / "after.ttl")
    assert yard.edges() == {("Tug", "becomes", "Towboat", None)}
    yard.project.undo()
    assert (yard.shape(), yard.edges()) == (shape(inputs / "rename-iri" / "before.ttl"), set())


@pytest.mark.parametrize("seed", range(10))
def test_a_rename_is_a_replacement_in_the_text_from_its_date(load, seed):
    rng, names = random.Random(seed), [":old", ":a", ":older"]
    values = [*names, '"1"^^:old', f'"<{EX}ol\\u0064>"', some(":old"), "( :a :old )"]
    parts = [(rng.choice(names), rng.choice(names), rng.choice(values)) for _ in range(8)]
    text = ":old a :a . " + "".join(noted(*part) for part in parts)
    yard = load(text)
    yard.project.rename(":old", ":new", valid="[2000, 2010)")
    assert yard.shape("2005") == shape(text.replace(":old ", ":new "))
    assert yard.shape("1999") == yard.shape("2010") == shape(text)
    assert yard.edges() == {("old", "becomes", "new", "2000-01-01")}


def test_history_and_queries_follow_renames_and_merges_and_a_return(load):
    yard = load(":A a owl:Class . :M a owl:Class . :Z a owl:Class .")
    project = yard.project
    project.run('INSERT DATA { :M rdfs:comment "m" }')
    project.run('INSERT DATA { :Z rdfs:comment "unrelated" }')
    project.merge(":M", ":A", valid="FROM 1990")
    project.rename(":A", ":B", valid="FROM 2000")
    project.rename(":B", ":C", valid="FROM 2010")
    assert [commit.number for commit in project.log(":C")] == [6, 5, 4, 2, 1]
    back = project.rename(":C", ":A", valid="FROM 2020")
    assert "withdrawn" in back.notes[0]
    assert yard.shape("2020") == yard.shape("1995")
    assert [commit.number for commit in project.log(":A")] == [7, 6, 5, 4, 2, 1]
    assert not project.check()
    project.undo()
    project.undo()
    assert [commit.number for commit in project.log(":C")] == [9, 8, 7, 6]


def test_backward_reaches_earlier_iris(load, cli):
    load(":A a owl:Class .")
    cli("rename", "yard.evo", ":A", ":B", "--valid", "FROM 2000")
    cli("rename", "yard.evo", ":B", ":C", "--valid", "FROM 2010")
    found = cli("query", "yard.evo", "Select ?Y (:C, backward*, ?Y)", "--format", "json").stdout
    assert all(ex(name) in found for name in "ABC")


def test_a_new_iri_takes_over_the_lifespan_and_later_events(load):
    yard = load(":A a :Land . :E a :Land .")
    yard.project.run("LIFESPAN(:A, [1871, 1949)) ; becomes(:A, :E) ON 1949")
    yard.project.rename(":A", ":B", valid="FROM 1900")
    assert yard.edges() == {
        ("A", "becomes", "B", "1900-01-01"),
        ("B", "becomes", "E", "1949-01-01"),
    }
    assert [yard.project.lifespan(name) for name in (":A", ":B")] == [
        "[1871, 1900)",
        "[1900, 1949)",
    ]


def test_a_namespace_moves_with_its_prefix_and_back_on_undo(load):
    text = f'{under(":A", some(":B"))} :B :p "1"^^:t, "<{EX}B>" . <{EX}v2/C> :p :A .'
    yard = load(text)
    yard.project.move_namespace(":", f"{EX}v2/")
    assert yard.shape() == shape(f"@prefix : <{EX}v2/> . {text}")
    assert f"@prefix : <{EX}v2/> ." in yard.project.export()
    assert yard.edges() == {(name, "becomes", name, None) for name in "AB"}
    yard.project.undo()
    assert f"@prefix : <{EX}> ." in yard.project.export()


def test_a_prefix_from_a_script_follows_too(load):
    project = load(":A a owl:Class .").project
    project.run("PREFIX n: <http://one.example/> INSERT DATA { n:B a owl:Class }")
    [note] = project.move_namespace("n:", "http://two.example/").notes
    assert "Undo will not change it back" in note
    assert "@prefix n: <http://two.example/> ." in project.export()


def test_a_merge_into_the_parent(load, inputs):
    yard = load(inputs / "merge-into-parent" / "before.ttl")
    result = yard.project.merge("Tug", "Boat")
    assert (result.added, result.removed) == (1, 3)
    assert yard.shape() == shape(inputs / "merge-into-parent" / "after.ttl")
    assert yard.edges() == {("Tug", "merge", "Boat", None)}


DISJOINT = "[] a owl:AllDisjointClasses ; owl:members ( {} ) ."


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (':S rdfs:label "s" ; owl:deprecated true ; :p 1 .', ":T :p 1 ."),
        (under(":S", ":T") + ":T owl:disjointWith :S .", ""),
        (under(":C", ":S") + under(":S", some(":S")), under(":C", ":T") + under(":T", some(":T"))),
        (":S rdfs:subClassOf :M . :M rdfs:subClassOf :T .", ":M rdfs:subClassOf :T ."),
        (
            ":T rdfs:subClassOf :M . :M rdfs:subClassOf :S . :S rdfs:subClassOf :R .",
            ":T rdfs:subClassOf :M, :R . :M rdfs:subClassOf :R .",
        ),
        (f":S :q {some(':X')} . :T :q {some(':X')} .", f":T :q {some(':X')} ."),
        (DISJOINT.format(":S :X :T"), DISJOINT.format(":X :T")),
        (DISJOINT.format(":T :X :S"), DISJOINT.format(":T :X")),
        (DISJOINT.format(":T :S"), ""),
        (":r owl:propertyChainAxiom ( :S :T ) .", ":r owl:propertyChainAxiom ( :T :T ) ."),
    ],
)
def test_a_merge_leaves_no_loop_and_no_double(load, before, after):
    yard = load(f":T a owl:Class . {before}")
    original = yard.shape()
    yard.project.merge(":S", ":T", valid="FROM 2000")
    assert yard.shape() == shape(f":T a owl:Class . {after}")
    assert yard.shape("1999") == original


def test_a_kept_label_becomes_a_synonym(load):
    yard = load(':T rdfs:label "t" . ' + noted(":S", "rdfs:label", '"s"'))
    yard.project.merge("s", "t", keep_label=True)
    assert yard.shape() == shape(':T rdfs:label "t" . ' + noted(":T", "skos:altLabel", '"s"'))


def test_a_split_copies_or_hands_on_whole_statements(load):
    def own(name):
        return f"{name} a owl:Class . {under(name, some(':X'))} :G owl:disjointWith {name} ."

    before = own(":S") + under(":C", ":S") + under(":U", some(":S")) + ':S rdfs:label "s"@de .'
    yard = load(before)
    give = {":C": "sea tug", ":U": [":B"]}
    yard.project.split(":S", ["sea tug", ":B"], give=give, valid="FROM 2000")
    labels = ':SeaTug rdfs:label "sea tug"@de . :B rdfs:label "B"@de .'
    handed = under(":C", ":SeaTug") + under(":U", some(":B"))
    assert yard.shape() == shape(own(":SeaTug") + own(":B") + handed + labels)
    assert yard.shape("1999") == shape(before)
    assert yard.edges() == {("S", "split", part, "2000-01-01") for part in ("SeaTug", "B")}


@pytest.mark.parametrize(
    ("custom", "marks", "label"),
    [
        ("", "owl:deprecated true ; dct:isReplacedBy :T", '"s"'),
        (
            f":x <{OBO}IAO_0100001> :y .",
            f"owl:deprecated true ; <{OBO}IAO_0100001> :T",
            '"obsolete s"',
        ),
        (f":x <{SCHEMA}supersededBy> :y .", f"<{SCHEMA}supersededBy> :T", '"s"'),
    ],
)
def test_deprecation_is_in_the_ontologys_manner(load, custom, marks, label):
    rest = f"{custom} :T a owl:Class . :C rdfs:subClassOf :S . "
    yard = load(rest + noted(":S", "rdfs:label", '"s"'))
    yard.project.deprecate(":S", replacement=":T")
    assert yard.shape() == shape(f"{rest} :S {marks} . {noted(':S', 'rdfs:label', label)}")
    assert yard.edges() == {("S", "merge", "T", None)}
    assert yard.project.deprecate(":S", replacement=":T").commit is None


def test_repointing_leaves_its_own_statements_and_makes_no_loop(load):
    stays = under(":S", some(":S")) + ":T rdfs:subClassOf :S . "
    yard = load(stays + under(":C", ":S") + under(":U", some(":S")) + ":i a :S .")
    yard.project.deprecate(":S", replacement=":T", repoint=True)
    marks = ":S owl:deprecated true ; dct:isReplacedBy :T . :i a :T ."
    assert yard.shape() == shape(stays + under(":C", ":T") + under(":U", some(":T")) + marks)


def test_children_move_up_to_the_parents_of_each_date(load):
    yard = load(under(":C", ":S") + under(":U", some(":S")) + ":i a :S . :S rdfs:subClassOf :P .")
    yard.project.run("INSERT DATA { :S rdfs:subClassOf :Q } VALID FROM 2000")
    yard.project.delete(":S")
    assert yard.shape("1999") == shape(under(":C", ":P") + ":i a :P .")
    assert yard.shape() == shape(under(":C", ":P") + under(":C", ":Q") + ":i a :P, :Q .")


def test_descendants_go_only_while_they_are_descendants(load):
    yard = load(":S rdfs:subClassOf :C . :C rdfs:subClassOf :S . :D a owl:Class . :K a owl:Class .")
    yard.project.run("INSERT DATA { :D rdfs:subClassOf :C } VALID FROM 2000")
    assert yard.project.delete(":S", descendants=True).commit.message.endswith("2 descendants")
    assert yard.shape("1999") == shape(":D a owl:Class . :K a owl:Class .")
    assert yard.shape() == shape(":K a owl:Class .")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("rename :A :B", "already exists"),
        ("rename :A :A", "its IRI already"),
        ("rename :None :C", "nothing mentions"),
        ("rename :A evo:split", "reserved"),
        ("rename :A :C --valid soon", "expected"),
        ("move-namespace http://none.example/ :", "no IRI starts"),
        ("move-namespace : http://other.example/", "already exists"),
        ("merge :A :A", "into itself"),
        ("merge :A owl:Class", "does not exist"),
        ("split :A :C", "two or more"),
        ("split :A :C C", "would be :C"),
        ("split :A :C :B", "already exists"),
        ("split :A :C :D --give :B=:C", "no statement mentions both"),
        ("split :A :C :D --give :B=:E", "none of the new"),
        ("split :A :C :D --give :B", "NAME=PART"),
        ("deprecate :A --repoint", "name one"),
        ("deprecate :A --replacement :A", "itself"),
        ("delete :None", "never mentioned"),
    ],
)
def test_a_refusal_names_its_cause_and_commits_nothing(load, cli, arguments, cause):
    yard = load(":A a owl:Class . :B a owl:Class . <http://other.example/A> a owl:Class .")
    command, *rest = arguments.split()
    assert cause in cli(command, "yard.evo", *rest, status=2).stderr
    assert len(yard.project.log()) == 1


@pytest.mark.parametrize(
    "arguments",
    [
        "rename :A :C",
        "move-namespace : http://other.example/",
        "merge :A :B --keep-label",
        "split :A :C :D --give :B=:C",
        "deprecate :A --replacement :B --repoint",
        "delete :A --descendants",
    ],
)
def test_each_command_previews_and_then_makes_one_commit(load, cli, arguments):
    text = ':A rdfs:label "a" ; rdfs:subClassOf :B . :B a owl:Class .'
    yard, (command, *rest) = load(text), arguments.split()
    preview = cli(command, "yard.evo", *rest, "--valid", "FROM 2000", "--dry-run").stdout
    assert len(yard.project.log()) == 1
    cli(command, "yard.evo", *rest, "--valid", "FROM 2000", "-m", "Tidy")
    commit, _ = yard.project.log()
    assert (commit.message, commit.added + commit.removed) == ("Tidy", preview.count("\n"))
    assert yard.shape("1999") == shape(text) != yard.shape()

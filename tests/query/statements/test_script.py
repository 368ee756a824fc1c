import pytest

from evostudio import InputError, Project
from evostudio.query.statements.script import plan_script
from evostudio.store.snapshot import Snapshot
from tests.store.samples import dump
from tests.turtle import EX, shape

SOME = "[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom {} ]"
NOTE = "[ a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty {} ; \
owl:annotatedTarget {} ; rdfs:comment 'why' ] ."


def state(project):
    return shape(Snapshot(project._store).triples())


def test_the_bitemporal_example_of_grandi(project):
    project.run("ADD_PROPERTY(:C, :P, :R1, FROM '1990-01-01')", recorded="1989-12-01")
    project.run("CHANGE_PROPERTY_RANGE(:P, :R2, FROM '2005-01-01')", recorded="2005-01-01")
    project.run("DEL_PROPERTY(:C, :P, FROM '2009-01-01')", recorded="2009-06-01")
    expected = {
        ":P rdfs:domain :C": ["FROM 1990", "FROM 1990", "[1990, 2009)"],
        ":P rdfs:range :R1": ["FROM 1990", "[1990, 2005)", "[1990, 2005)"],
        ":P rdfs:range :R2": ["NEVER", "FROM 2005", "[2005, 2009)"],
    }
    assert {t: [project.validity(t, as_of=n) for n in (1, 2, 3)] for t in expected} == expected
    assert len(list(project._store.stamped())) == 3
    assert project.validity(":P rdfs:range :R2", as_of="2008") == "FROM 2005"


@pytest.mark.parametrize(
    "turtle",
    [
        ":a a :B , :C ; :p :c ;; :q [ :r [] ; ] . [ :p 1 ] . [] :p () , ( 1 ( :a ) [ :q 2 ] ) .",
        ":a :p 01 , -1.50 , .5 , +1E3 , 1.e0 , true , false , 7.",
        ":a :p '' , \"a\"^^xsd:string , 'b'@EN-gb , '01'^^xsd:integer , '#; }' , 'x'^^<urn:t> .",
        ':a :p """two\n"lines" """ , \'\'\'it\'s\'\'\' , "\\t\\u00e9\\U0001F600\\\\n\\"" .',
        ":a.b :1 :é\\/x%20 , : , :a:b , <http://x.org/\\u00e9#y> , <rel> , <#f> , <../up> .",
        "_:x :p _:y . _:y :p _:x . :a :p [ :q 1 ] , [ :q 1 ] . # a comment\n ( 1 ) :p :a .",
    ],
)
def test_triples_read_as_a_turtle_parser_reads_them(project, turtle):
    project.run(f"insert data {{ {turtle} }}")
    assert state(project) == shape(turtle)
    assert project.run(f"INSERT DATA {{ {turtle} }}").commit is None


def test_prefixes_are_remembered_and_may_look_like_keywords(project):
    project.run(
        "BASE <http://x.org/> PREFIX a: <a#> @prefix true: <t#> . PREFIX filter: <f#> ;"
        "INSERT DATA { a:s a:p true:o ; a filter:C }"
    )
    with Project(project.path) as again:
        assert again.run("DELETE { ?s a:p true:o } WHERE { ?s a filter:C }").removed == 1
    assert state(project) == shape("<http://x.org/a#s> a <http://x.org/f#C> .")


@pytest.mark.parametrize(
    ("before", "script", "after"),
    [
        (f":a :q {SOME.format(':B')} ; :r 1 .", "DELETE { :a :q ?x }", ":a :r 1 ."),
        (":a :q 1 , 2 .", "DELETE DATA { :a :q 1 }", ":a :q 2 ."),
        (":a :q 1 ; :r 1 . :b :q 2 .", "delete where { ?s :q ?o ; :r 1 }", ":b :q 2 ."),
        (":a :q ( 1 2 ) ; :r 1 .", "DELETE { ?cell rdf:first 2 }", ":a :r 1 ."),
        (":a :q _:n . :b :q _:n . _:n :r 1 .", "DELETE { :a :q [] }", ":b :q [ :r 1 ] ."),
        (":a :q _:n . :b :q _:n . _:n :r 1 .", "DELETE { ?s :q ?o }", ""),
        (f":a :q 1 . {NOTE.format(':q', 1)}", "DELETE { :a :q 1 }", ""),
        (
            f":a :q {SOME.format('[ owl:unionOf ( :B :C ) ]')} .",
            "UPDATE { ?r owl:someValuesFrom ?x } SET { ?r owl:someValuesFrom :D }",
            f":a :q {SOME.format(':D')} .",
        ),
        (
            f":a :q {SOME.format(':B')} .",
            "UPDATE { ?r owl:someValuesFrom ?x } SET { ?r owl:someValuesFrom [ :not ?x ] }",
            f":a :q {SOME.format('[ :not :B ]')} .",
        ),
        (
            f":a :q _:n . _:n :r 1 . {NOTE.format(':q', '_:n')}",
            "UPDATE { :a :q ?n } SET { :b :q ?n }",
            ":b :q [ :r 1 ] .",
        ),
        (
            f":a :q :B . {NOTE.format(':q', ':B')}",
            "UPDATE { ?s ?p :B } SET { ?s ?p :C }",
            f":a :q :C . {NOTE.format(':q', ':C')}",
        ),
        (
            ":a :q 1, 2 .",
            "UPDATE { ?s :q ?n } SET { ?s :q [ :r ?n ] }",
            ":a :q [ :r 1 ], [ :r 2 ] .",
        ),
        (":P rdfs:domain :C .", "DEL_PROPERTY(:C, :P)", ""),
    ],
)
@pytest.mark.parametrize("together", [False, True])
def test_groups_stand_or_fall_whole(project, before, script, after, together):
    scripts = [f"INSERT DATA {{ {before} }}", script]
    for each in [";".join(scripts)] if together else scripts:
        project.run(each)
    assert state(project) == shape(after)


def test_a_group_that_was_edited_is_not_confused_with_its_first_content(project):
    insert = "INSERT DATA { :a :q [ :r 1 ] }"
    project.run(f"{insert} ; UPDATE {{ ?n :r 1 }} SET {{ ?n :r 2 }} ; {insert}")
    assert state(project) == shape(":a :q [ :r 1 ], [ :r 2 ] .")


VALUES = {
    "one": "01",
    "half": "1.5",
    "big": "1e2",
    "text": "'Harbour'",
    "german": "'Hafen'@de-AT",
    "day": "'2020-03-01'^^xsd:date",
    "late": "'2020-02-29T23:30:00-01:00'^^xsd:dateTime",
    "bce": "'-0043-03-15'^^xsd:date",
    "yes": "true",
    "iri": ":x",
}


@pytest.mark.parametrize(
    ("test", "passing"),
    [
        ("(?o = 1)", "one"),
        ("(sameTerm(?o, 1))", ""),
        ("(?o>1&&?o <= 100)", "half big"),
        ("(!(?o > 1))", "one"),
        ("(?o < 1.2 || ?o = :x)", "one iri"),
        ("(?o > '2020-03-01'^^xsd:date)", "late"),
        ("(?o < '0001'^^xsd:gYear)", "bce"),
        ("(?o = 'Hafen')", "german"),
        ("(?o = 'Hafen'@en)", ""),
        ("(?o IN (1, :x, true))", "one iri yes"),
        ("(isNumeric(?o) && ?o NOT IN (100, 1))", "half"),
        ("(?o)", "one half big text german yes"),
        ("regex(?o, '^ha', 'i')", "text german"),
        ("langMatches(lang(?o), 'de')", "german"),
        ("(datatype(?o) = xsd:string)", "text"),
        ("(isIRI(?o) && STRENDS(STR(?o), '/x'))", "iri"),
        ("(STRLEN(?o) = 5 && CONTAINS(UCASE(?o), 'FE'))", "german"),
        ("(CONCAT(STRBEFORE(?o, 'b'), STRAFTER(?o, 'b')) = 'Harour')", "text"),
        ("STRSTARTS(SUBSTR(LCASE(?o), 2, 2), 'af')", "german"),
        ("(!isLiteral(?o) && !isBlank(?o))", "iri"),
    ],
)
def test_filters(project, test, passing):
    data = " ".join(f":{name} :p {value} ." for name, value in VALUES.items())
    script = f"INSERT DATA {{ {data} }} ; DELETE {{ ?s :p ?o }} WHERE {{ FILTER {test} }}"
    left = {op.triple[0] for op in plan_script(Snapshot(project._store), script).operations}
    assert {name for name in VALUES if f"<{EX}{name}>" not in left} == set(passing.split())


@pytest.mark.parametrize(
    ("statement", "column", "cause"),
    [
        ("INSERT DATA { :a :b }", 21, "a number, a prefixed name, a string"),
        ("DELETE DATA { :a :b ?c }", 21, "no variable such as"),
        ("DELETE { :a :b :c } VALID FROM", 31, "expected a date, but the text ends"),
        ("INSERT DATA { :a no:b 1 }", 18, "“no:” is not declared"),
        ("INSERT DATA { :a :b ?c }", 21, "no variable such as ?c"),
        ("INSERT DATA { 1 :b :c }", 15, "cannot be a subject"),
        ("INSERT DATA { :a :b 'C:\\data' }", 21, "not an escape"),
        ("INSERT DATA { :a :b '\\uD800' }", 21, "not an escape"),
        ("UPDATE { :a :b ?c } SET { :a :b ?d }", 33, "?d occurs in no pattern"),
        ("UPDATE { :a :b ?c } SET { ?c :b :a }", 1, "not RDF"),
        ("DELETE { :a :b ?c } WHERE { FILTER(?z) }", 36, "?z occurs in no pattern"),
        ("DELETE { :a :b ?c } WHERE { FILTER odd(?c) }", 36, "no function ODD"),
        ("DELETE { :a :b ?c } WHERE { FILTER STR() }", 36, "number of arguments"),
        ("DELETE { :a :b ?c } WHERE { FILTER REGEX('', '(') }", 36, "regular expression"),
        ("DELETE { :a :b ?c } VALID [2000, 1990]", 27, "must end after"),
        ("DEL_PROPERTY(:a, :b, ALWAYS x ALWAYS x ALWAYS)", 22, "the project has 2"),
        (f"INSERT DATA {{ :a :b {'(' * 2000}{')' * 2000} }}", 1, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_an_error_has_its_place_and_changes_nothing(project, statement, column, cause):
    before = dump(project._store)
    with pytest.raises(InputError) as caught:
        project.run(f"PREFIX new: <urn:new:> INSERT DATA {{ :a :b 1 }} ;\n{statement}")
    assert (caught.value.line, caught.value.column) == (2, column)
    assert cause in caught.value.cause
    assert dump(project._store) == before

import difflib
import random
from pathlib import Path

import pytest
import rdflib

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_file, read_string
from evostudio.rdf.terms import literal
from evostudio.rdf.writers import FORMATS, serialize
from evostudio.rdf.writers.exporting import format_for
from tests.rdf.graphs import EX, PREFIXES, disguised, ex, oracle, random_graph, rdf_list

every_format = pytest.mark.parametrize("format", FORMATS)

FLEET = """\
@prefix ex: <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix spare: <http://spare.example/#> .

ex:Barge a owl:Class ;
    ex:crew 2 ;
    ex:kind [ a owl:Restriction ; owl:onProperty ex:carries ] ;
    ex:kind [ a owl:Restriction ; owl:onProperty ex:needs ] ;
    ex:like _:b{label} .

ex:Tug ex:like _:b{label} ;
    owl:equivalentClass [
        owl:unionOf ( ex:Pusher ex:Puller )
    ] .
"""


def through_rdflib(text, format):
    graph = rdflib.Graph().parse(data=text, format=format.replace("jsonld", "json-ld"))

    def spelled(term):
        if isinstance(term, rdflib.Literal):
            return literal(str(term), term.language or "", term.datatype and f"<{term.datatype}>")
        return f"_:b{term}" if isinstance(term, rdflib.BNode) else f"<{term}>"

    return [tuple(map(spelled, triple)) for triple in graph]


@every_format
def test_random_graphs_read_back_and_always_give_the_same_text(format):
    rng = random.Random(0)
    for _ in range(300):
        triples = random_graph(rng)
        text = serialize(triples, PREFIXES, format)
        assert oracle(read_string(text).triples) == oracle(triples), text
        assert serialize(disguised(triples, rng) * 2, PREFIXES, format) == text


@every_format
@pytest.mark.filterwarnings("ignore")
def test_rdflib_reads_the_same_graph(format, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    rng = random.Random(1)
    for _ in range(80):
        # rdflib removes dot segments from IRIs in some syntaxes.
        triples = [t for t in random_graph(rng) if ex("a/../c") not in t]
        text = serialize(triples, PREFIXES, format)
        assert oracle(through_rdflib(text, format)) == oracle(triples), text


@every_format
@pytest.mark.parametrize(
    "prefixes",
    [
        {"rdf": EX, "rdfs": f"{EX}a/"},
        {"http": EX, "urn": f"{EX}a/"},
        {"xml": EX, "xmlns": f"{EX}a/", "XMLish": "urn:x:", "_": EX, "1a": EX},
        {"ns1": "http://other.example/", "a": EX, "true": f"{EX}a", "b": EX},
        {"": v.PREFIXES["rdf"], "x": "http://www.w3.org/2000/xmlns/"},
        {"relative": "terms/", "spaced": "http://example.org/a b#", "empty": ""},
    ],
)
def test_awkward_prefixes_change_no_triple(format, prefixes):
    rng = random.Random(2)
    for _ in range(15):
        triples = random_graph(rng)
        assert oracle(read_string(serialize(triples, prefixes, format)).triples) == oracle(triples)


def test_an_empty_graph():
    assert serialize([], {}, "nt") == ""
    for format in ("ttl", "xml", "jsonld"):
        assert read_string(serialize([], {}, format)).triples == []


@every_format
def test_deep_nesting_reads_back(format):
    triples = [(f"_:n{index}", ex("p"), f"_:n{index + 1}") for index in range(1500)]
    text = serialize(triples, {}, format)
    assert set(canonical(read_string(text).triples)) == set(canonical(triples))


def test_a_list_of_fifty_thousand_equal_items():
    triples = [(ex("a"), ex("p"), "_:l0"), *rdf_list(['"same"'] * 50_000)]
    text = serialize(triples, {}, "ttl")
    assert "_:" not in text
    assert len(read_string(text).triples) == len(triples)


def test_turtle_keeps_prefixes_and_nests():
    document = read_string(FLEET.format(label="x"))
    text = serialize(document.triples, document.prefixes, "ttl")
    assert text == FLEET.format(label=text.split("_:b")[1].split()[0])


@pytest.mark.parametrize("format", ["ttl", "xml", "jsonld"])
def test_unused_prefixes_survive(format, inputs):
    document = read_file(inputs / "prefixes" / "input.ttl")
    again = read_string(serialize(document.triples, document.prefixes, format))
    assert {"hull", "spare", "schema"} <= document.prefixes.keys()
    assert document.prefixes.items() <= again.prefixes.items()


def test_editing_one_triple_changes_a_line_or_two():
    document = read_string(FLEET.format(label="x"))
    before = serialize(document.triples, document.prefixes, "ttl").splitlines()
    plain = [t for t in document.triples if t[2][0] != "_" and t[1] != v.REST]
    edits = [{t, (*t[:2], ex("other"))} for t in plain]
    edits += [{(s, ex("note"), '"new"')} for s, p, _ in plain if p != v.FIRST]
    for edit in edits:
        after = serialize(set(document.triples) ^ edit, document.prefixes, "ttl").splitlines()
        signs = [line[0] for line in difflib.ndiff(before, after)]
        assert 1 <= max(signs.count("+"), signs.count("-")) <= 2, edit


@pytest.mark.parametrize(
    ("triple", "cause"),
    [
        ((ex("a"), ex("1"), ex("b")), "cannot spell the property"),
        ((ex("a"), v.term("rdf:li"), ex("b")), "cannot spell the property"),
        ((ex("a"), ex("p"), literal("\x01")), "cannot hold U.0001"),
    ],
)
def test_rdf_xml_refuses_what_it_cannot_hold(triple, cause):
    with pytest.raises(InputError, match=f"{cause}.*export as Turtle"):
        serialize([triple], {}, "xml")


def test_the_format_follows_the_name():
    names = ["a.OWL", "a.nt.gz", "a.json", "a.txt"]
    assert [format_for(Path(name)) for name in names] == ["xml", "nt", "jsonld", "ttl"]
    with pytest.raises(InputError, match="choose from ttl"):
        serialize([], {}, "pdf")

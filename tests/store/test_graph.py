import pytest
from rdflib import RDFS, BNode, Literal, URIRef
from rdflib.graph import ModificationException

from evostudio.changes.operations import additions, deletions
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import literal
from evostudio.store.graph import as_graph, to_node, to_term
from evostudio.store.snapshot import Snapshot
from tests.store.samples import ex

A, B, C = (URIRef(ex(name)[1:-1]) for name in "abc")
TRIPLES = [
    (ex("a"), v.SUBCLASS_OF, ex("b")),
    (ex("b"), v.SUBCLASS_OF, ex("c")),
    (ex("a"), v.LABEL, '"colour"@en-GB'),
    ("_:n", v.LABEL, '"plain"'),
]


@pytest.fixture
def graph(store):
    store.commit(additions(TRIPLES), "add")
    store.catalog.add_prefixes({"ex": "http://example.org/"})
    return as_graph(Snapshot(store))


def test_patterns_and_sparql(graph):
    assert len(graph) == 4
    assert {tuple(map(to_term, triple)) for triple in graph} == set(TRIPLES)
    assert graph.value(A, RDFS.label) == Literal("colour", lang="en-GB")
    assert (A, RDFS.label, Literal("colour", lang="en-gb")) in graph
    assert (
        BNode("n"),
        RDFS.label,
        Literal("plain", datatype=to_node(v.term("xsd:string"))),
    ) in graph
    assert (URIRef("relative"), None, None) not in graph
    found = graph.query("select ?c { ex:a rdfs:subClassOf+ ?c }")
    assert {row.c for row in found} == {B, C}
    assert "ex:a" in graph.serialize(format="turtle")


def test_it_is_read_only(graph):
    for change in (graph.add, graph.remove):
        with pytest.raises(ModificationException):
            change((A, RDFS.subClassOf, B))
    assert len(graph) == 4


def test_it_outlives_later_commits_and_its_store(store, graph):
    store.commit(deletions(TRIPLES), "remove")
    store.close()
    assert len(list(graph)) == len(graph) == 4


@pytest.mark.parametrize(
    ("text", "datatype"),
    [("01", "integer"), ("1.0E0", "double"), (" a  b ", "token"), ("a\tb", "normalizedString")],
)
def test_literals_keep_their_spelling(text, datatype):
    term = literal(text, datatype=v.term(f"xsd:{datatype}"))
    assert str(to_node(term)) == text
    assert to_term(to_node(term)) == term

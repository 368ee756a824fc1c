"""Public ontologies in OWL's syntaxes, against the same ontologies in RDF."""

from collections import Counter

import pytest

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_file
from evostudio.rdf.writers.exporting import convert

RO = "../releases/ro/ro-2025-12-17.owl.gz"


def graph(data, name):
    return set(canonical(read_file(data / "formats" / name).triples))


def unordered(triples):
    return Counter(tuple("_" if term[0] == "_" else term for term in t) for t in triples)


def test_bfo_differs_only_in_its_version_iri(data):
    differing = graph(data, "bfo-2020/bfo-core.ofn") ^ graph(data, "bfo-2020/bfo-core.owl")
    assert [p for _, p, _ in differing] == [v.term("owl:versionIRI")] * 2


def test_pizza_differs_only_where_its_files_do(data):
    rdf, xml, functional = (
        graph(data, f"pizza-1.3-protege/pizza.{ending}") for ending in ("owl", "owx", "ofn")
    )
    assert xml < rdf
    assert {p for _, p, _ in rdf - xml} == {v.TYPE}
    mirrored = {(o, p, s) for s, p, o in rdf if p == v.term("owl:disjointWith")}
    # The two files list the operands of unions and intersections in different orders.
    one, other = unordered(functional - mirrored), unordered(rdf)
    assert sorted(p for _, p, _ in (one - other) + (other - one)) == [
        *[v.TYPE] * 3,
        v.term("owl:imports"),
    ]


def test_the_primers_agree_on_named_things(data):
    def facts(ending):
        found = graph(data, f"owl2-primer/primer.{ending}")
        return {t for t in found if t[1] != v.TYPE and "_" not in (t[0][0], t[2][0])}

    assert facts("ofn") == facts("owx") == facts("omn")
    assert [p for _, p, _ in facts("ofn") ^ facts("rdf")] == [v.term("owl:disjointWith")]


@pytest.mark.parametrize("name", ["ro/ro.obo.gz", "ro/ro-edit.owl.gz"])
def test_ro_states_the_hierarchy_of_its_release(data, name):
    logical = v.terms("rdfs:subClassOf rdfs:domain rdfs:range owl:inverseOf rdfs:subPropertyOf")
    subset = v.term("oio:SubsetProperty")  # OBO format shortens the IRIs of subsets.
    stated = {t for t in graph(data, name) if t[1] in logical and t[2] != subset}
    assert len(stated) > 800
    assert stated <= graph(data, RO)


@pytest.mark.parametrize("format", ["ofn", "owx"])
@pytest.mark.parametrize(
    "name", [RO, "pizza/pizza-2.0.0.owl", "bfo-2020/bfo-core.owl", "oeo/oeo-physical.omn.gz"]
)
def test_real_ontologies_are_written_without_loss(data, name, format):
    document = read_file(data / "formats" / name)
    assert len(document.triples) > 1000
    assert convert(document.triples, document.prefixes, format)[1] == ""


def test_every_valid_public_file_opens(data):
    invalid = data / "formats" / "owl2-primer" / "primer.ttl"
    valid = sorted(set((data / "formats").glob("*/*")) - {invalid})
    assert len(valid) == 21
    assert [path.name for path in valid if not read_file(path).triples] == []
    with pytest.raises(InputError) as caught:
        read_file(invalid)
    assert caught.value.line == 84

"""Real ontologies that are published in several syntaxes."""

import pytest

from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_file, read_string
from evostudio.rdf.writers import FORMATS, serialize


@pytest.mark.parametrize(("folder", "size"), [("dcat3", 1695), ("fabio-2023-05-09", 2151)])
def test_one_ontology_in_several_syntaxes(data, folder, size):
    documents = [read_file(path) for path in (data / "formats" / folder).iterdir()]
    [graph] = {frozenset(canonical(document.triples)) for document in documents}
    assert len(graph) == size
    for format in FORMATS:
        text = serialize(graph, documents[0].prefixes, format)
        assert set(canonical(read_string(text).triples)) == graph

import gzip
import random
import re

import pytest

from evostudio.diff.triples import compare
from evostudio.errors import Cancelled, InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.lines import LineCache
from evostudio.rdf.reader import read_file, read_string
from evostudio.rdf.terms import split_literal
from evostudio.rdf.writers import serialize
from tests.rdf.graphs import oracle, random_graph

INTEGER = v.term("xsd:integer")
TRIPLES = [
    ("<a:s>", "<a:p>", '"café"@en-GB'),
    ("<a:s>", "<a:p>", f'"01"^^{INTEGER}'),
    ("<a:s>", "<a:p>", "_:b"),
    ("_:b", "<a:p>", '" x "'),
]
TURTLE = f'<a:s> <a:p> "café"@EN-gb, 01, [ <a:p> " x "^^{v.term("xsd:string")} ] .'


def xml(body, head=""):
    return f'{head}<rdf:RDF xmlns:rdf="{v.PREFIXES["rdf"]}" xmlns:e="a:">\n{body}\n</rdf:RDF>'


SAMPLES = {
    "turtle": f"# <?xml\n{TURTLE}",
    "trig": f"<a:g> {{ {TURTLE} }}",
    "n-triples": "".join(f"{s} {p} {o} .\n" for s, p, o in TRIPLES),
    "n-quads": "".join(f"{s} {p} {o} <a:{g}> .\n" for s, p, o in TRIPLES for g in "gh"),
    "rdf-xml": xml(
        '<rdf:Description rdf:about="&a;s" xml:lang="en-gb"><e:p>café</e:p>'
        f'<e:p rdf:datatype="{INTEGER[1:-1]}">01</e:p>'
        '<e:p rdf:parseType="Resource"><e:p xml:lang=""> x </e:p></e:p></rdf:Description>',
        "<!DOCTYPE rdf:RDF [<!ENTITY a 'a:'>]>",
    ),
    "json-ld": '{"@context": {"p": "a:p"}, "@id": "a:s", "p": ['
    '{"@value": "café", "@language": "en-gb"}, {"p": {"@value": " x ", "@language": ""}},'
    f'{{"@value": "01", "@type": "{INTEGER[1:-1]}"}}]}}',
}


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("syntax", SAMPLES)
def test_every_syntax_is_told_by_content(tmp_path, syntax, pack):
    path = tmp_path / "ontology.owl"
    path.write_bytes(pack(SAMPLES[syntax].encode()))
    document = read_file(path)
    assert len(document.triples) == 4
    assert set(TRIPLES[:2]) <= set(document.triples)
    assert oracle(document.triples) == oracle(TRIPLES)
    assert any("<a:g>" in note for note in document.notes) == (syntax in ("trig", "n-quads"))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (f"{TURTLE}\n<a:s> f:p 1 .", 2, "prefix f: has not been declared"),
        (f'{TURTLE}\n<a:s> <a:p> "x .\n<a:s> <a:p> 1 .', 2, '" that opens here is never closed'),
        ("<a:s> <a:p> 1\n<a:s> <a:p> 2 .", 2, "dot is expected"),
        ("<a:s> <a:p> <a:o> .\n<a:s> <a:p> <a:o o> .", 2, "Invalid IRI"),
        ("<a:s> <a:p> <a:o> <a:g> .\n<a:s> <a:p> .", 2, "object of a triple"),
        (f"<a:g> {{\n{TURTLE}\n<a:s> }}", 3, "not a valid predicate"),
        (f"{TURTLE}\n<a:s> <a:p> <<( <a:s> <a:p> 1 )>> .", 2, "RDF 1.2"),
        ("\n\n" + xml("<e:A>\n<e:p></e:A>"), 5, "mismatched tag"),
        (xml("<e:A/>").removesuffix("</rdf:RDF>"), 3, "ends before its elements are closed"),
        (xml('<e:A>\n<e:p rdf:resource="a b"/>\n</e:A>'), 3, "Invalid IRI"),
        (xml("<e:A>\nstray</e:A>"), 3, "stray"),
        (xml('<e:A>\n<e:p rdf:parseType="Literal" e:q="x"/></e:A>'), 3, "no attribute but"),
        (xml('<e:A e:p="&nbsp;"/>'), 2, "undefined entity"),
        (xml("<e:A>&x;</e:A>", '<!DOCTYPE r [<!ENTITY x SYSTEM "x.txt">]>'), 2, "never read"),
        ("<list>\n<item/></list>", 1, "no namespace"),
        ('{"@id": "a:s",\n"a:p": 1,\n}', 3, "Trailing commas"),
        ('{"@id": "a:s",\n"a:p": {"@id": "a:o o"}}', 2, "not a valid IRI"),
        ('{"a:p":\n{"@value": "x",\n"@language": 3}\n}', 3, "must be a string"),
        ('{\n"@context": "context.jsonld"}', 2, "never fetched"),
        ('{"name": "@scope/package"}', 1, "not JSON-LD"),
        ('<project xmlns="urn:build"><name>x</name></project>', None, "not RDF/XML"),
        ("<!DOCTYPE html><html></html>", None, "HTML page"),
        ("version https://git-lfs.github.com/spec/v1", None, "Git LFS"),
        ("", None, "empty"),
    ],
)
def test_a_broken_file_names_its_line_and_cause(tmp_path, text, line, cause):
    path = tmp_path / "broken.owl"
    path.write_bytes(text.encode())
    with pytest.raises(InputError, match=cause) as caught:
        read_file(path)
    assert (caught.value.source, caught.value.line) == (path, line)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("syntax", SAMPLES)
def test_a_damaged_file_is_refused_or_gives_sound_terms(syntax):
    text, refused = SAMPLES[syntax], 0
    for cut in range(len(text)):
        for damaged in (text[:cut], text[:cut] + text[cut + 1 :], f"{text[:cut]} {text[cut:]}"):
            try:
                triples = read_string(damaged).triples
            except InputError:
                refused += 1
            else:
                assert len(oracle(triples)) == len(triples)
    assert refused > len(text)


def test_json_keys_without_an_iri_are_reported():
    document = read_string('{"@id": "a:s", "a:p": "x", "colour": "red"}')
    assert document.triples == [("<a:s>", "<a:p>", '"x"')]
    assert "colour" in document.notes[0]


def test_an_xml_literal_declares_only_the_namespaces_it_uses():
    text = xml('<rdf:Description><e:p rdf:parseType="Literal">a <e:b/></e:p></rdf:Description>')
    [(_, _, value)] = read_string(text).triples
    assert split_literal(value) == ('a <e:b xmlns:e="a:"></e:b>', "", v.term("rdf:XMLLiteral"))


def test_reading_can_be_cancelled():
    def cancel(fraction, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_string(TURTLE, progress=cancel)


def test_a_cache_changes_no_result_and_stays_small(tmp_path):
    rng, cache, path = random.Random(0), LineCache(), tmp_path / "release"
    for format in ["ttl", "nt", "xml", "jsonld"] * 10:
        triples = random_graph(rng) + TRIPLES
        path.write_bytes(serialize(triples, {}, format).encode())
        assert oracle(read_file(path, cache=cache).triples) == oracle(triples)
        assert len(cache) <= 3 * len(triples)


def test_a_cache_shares_triples_between_files(inputs):
    cache, folder = LineCache(), inputs / "bom-encodings"
    first, second = (read_file(folder / name, cache=cache) for name in ("plain.ttl", "bom.rdf"))
    assert set(map(id, first.triples)) == set(map(id, second.triples))


def test_the_inputs_give_their_expected_counts_and_diffs(inputs):
    base, checked = "http://example.org/yard", 0
    for expected in inputs.glob("*/expected.txt"):
        text, graphs = expected.read_text("utf-8"), {}
        for name, count in re.findall(r"(?m)^(\S+): (\d+) triples", text):
            graphs[name] = read_file(expected.parent / name, base).triples
            assert len(graphs[name]) == int(count), expected
        for old, new, *counts in re.findall(r"(?m)^diff (\S+) -> (\S+): \+(\d+)/-(\d+)", text):
            delta = compare(graphs[old], graphs[new])
            assert [len(delta.added), len(delta.removed)] == list(map(int, counts)), expected
            checked += 1
    assert checked >= 18

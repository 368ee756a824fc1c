"""Files as people really save them, through `evostudio import`."""

import re
from pathlib import Path

import pytest

from evostudio.time.days import parse_day
from tests.rdf.test_reader import xml
from tests.turtle import shape

CLEAN = '<http://x.example/a#s> <a:p> """Café d’Œuvre\nà 5 €""" .\n'
LATIN = '<http://x.example/a#s> <a:p> "Größe, señor" .\n'
BODY = '<rdf:Description rdf:about="{}"><e:p>{}</e:p></rdf:Description>'
PLAIN = BODY.format("http://x.example/a#s", "Größe, señor")


def with_entities(declarations, about="&a;s", value="Größe, señor", outside=""):
    return xml(BODY.format(about, value), f"<!DOCTYPE rdf:RDF {outside}[\n{declarations}\n]>")


@pytest.fixture
def imported(cli, tmp_path):
    def run(content, *options, name="ontology.owl", status=0):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        said = cli("import", "p.evo", path, *options, status=status).stderr
        if status:
            assert not (tmp_path / "p.evo").exists()
            return said
        return shape(cli("export", "p.evo", "--format", "nt").stdout), said

    return run


A = '<!ENTITY a "http://x.example/a#">'


@pytest.mark.parametrize(
    "content",
    [
        with_entities(A),
        with_entities("<!ENTITY  a\n  'http://x.example/a#'  >"),
        with_entities(
            '<!ENTITY a "&b;a&#35;"> <!-- <!ENTITY b "no"> --> <!ENTITY b "http://x.example/">'
        ),
        with_entities(f'{A} <!ENTITY a "http://ignored.example/">'),
        with_entities(f'{A} <!ENTITY o.e-1 "&#246;">', value="Gr&o.e-1;&#xDF;e, <![CDATA[señor]]>"),
        with_entities(f'{A} <!ENTITY unused SYSTEM "absent.txt">', outside='SYSTEM "absent.dtd" '),
        with_entities(f'{A} <!ENTITY e "a:">').replace('xmlns:e="a:"', 'xmlns:e="&e;"'),
        with_entities(A).replace("\n", "\r\n"),
        xml(PLAIN, '<?xml version="1.0" encoding="ISO-8859-1"?>').encode("latin-1"),
        xml(PLAIN, "<?xml version='1.0' encoding='windows-1252'?>").encode("cp1252"),
        xml(PLAIN, '<?xml version="1.0" encoding="UTF-16"?>').encode("utf-16"),
    ],
    ids=range(11),
)
def test_xml_in_its_ordinary_forms(imported, content):
    graph, said = imported(content)
    assert graph == shape(LATIN)
    assert "Latin-1" not in said


@pytest.mark.parametrize(("text", "encoding"), [(CLEAN, "cp1252"), (LATIN, "latin-1")])
def test_plain_latin_1_is_read_with_a_note(imported, text, encoding):
    graph, said = imported(text.encode(encoding))
    assert graph == shape(text)
    assert re.search("note: ontology.owl: On line 1, .* read as Latin-1", said)


@pytest.mark.parametrize(
    "value",
    [
        "Москва".encode("cp1251"),
        "東京".encode("shift_jis"),
        "中".encode("gbk"),
        "Wrocław".encode("iso-8859-2"),
        "café".encode() + " café".encode("latin-1"),
        b"a\x81",
    ],
)
def test_other_legacy_text_is_not_guessed_at(imported, value):
    assert "is not UTF-8" in imported(b'<a:s> <a:p> "' + value + b'" .', status=2)


def test_crlf_in_a_folder_with_spaces_and_accents(imported):
    graph, _ = imported(CLEAN.replace("\n", "\r\n"), name="mes données/été #1 100%.ttl")
    assert graph == shape(CLEAN)


@pytest.mark.parametrize(
    "text", [LATIN.replace("http://x.example/a", ""), xml(BODY.format("#s", "Größe, señor"))]
)
def test_relative_iris_take_the_base_and_not_the_path(imported, text):
    assert imported(text, "--base", "http://x.example/a")[0] == shape(LATIN)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n<!doctype html>\n<html><body>Not found</body></html>", "HTML page"),
        ("", "empty"),
        ('{"@context": "https://x.example/context", "@id": "a:s"}', "never fetched"),
        (with_entities('<!ENTITY a "&a;">'), "in terms of itself"),
    ],
)
def test_a_refusal_names_its_cause(imported, text, cause):
    assert cause in imported(text, status=2)


@pytest.mark.parametrize(
    ("declarations", "outside"),
    [
        ('<!ENTITY x SYSTEM "{}/value.txt">', ""),
        ('<!ENTITY % more SYSTEM "{}/more.dtd"> %more;', ""),
        ("", 'SYSTEM "{}/more.dtd" '),
    ],
)
@pytest.mark.parametrize("use", [("a:s", "&x;"), ("a:s&x;", "text")])
def test_external_entities_are_never_read(imported, tmp_path, declarations, outside, use):
    (tmp_path / "value.txt").write_text("private")
    (tmp_path / "more.dtd").write_text('<!ENTITY x "private">')
    here = tmp_path.as_uri()
    said = imported(with_entities(declarations.format(here), *use, outside.format(here)), status=2)
    assert "never read" in said
    assert "private" not in said


def test_dates_before_the_common_era(cli, inputs):
    path = inputs / "bce-dates" / "input.ttl"
    cli("import", "p.evo", path)
    exported = cli("export", "p.evo", "--format", "nt").stdout
    assert shape(exported) == shape(path)
    dates = dict(re.findall(r'#(\w+)> "([-\d]+)', exported))
    order = sorted(dates, key=lambda name: parse_day(dates[name]))
    assert order == ["founded", "walled", "dredged", "silted", "leaseEnds"]


@pytest.mark.parametrize(
    "folder", ["bnode-relabel", "lang-case", "literal-lexical", "prefixes", "owl-extension"]
)
def test_each_file_of_an_input_survives_import_and_export(cli, inputs, folder):
    listed = re.findall(
        r"(?m)^(\S+): (\d+) triples", (inputs / folder / "expected.txt").read_text("utf-8")
    )
    assert listed
    for name, count in listed:
        cli("import", f"{name}.evo", inputs / folder / name)
        cli("export", f"{name}.evo", "-o", "out.nt")
        assert len(shape(Path("out.nt"))) == int(count)
        assert shape(Path("out.nt")) == shape(inputs / folder / name)

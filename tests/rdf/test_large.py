"""The frugal ways of reading a large file, against the full reader."""

import codecs
import gzip

import pytest

from evostudio.errors import InputError
from evostudio.files.text import decode
from evostudio.rdf import blanks, large, limits, reader

TEXT = "à Å é😀\u2028"  # The UTF-8 of the first two ends in what Latin-1 takes for spaces.
TURTLE = f'@prefix é: <a:é#> .\né:à é:p [ é:q """{TEXT}\n"""@EN ], ( 1 ) . # {TEXT} [\n'
XML = f"""<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE r:RDF [ <!ENTITY e "a:é#"> ]>
<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:é="a:é#">
<é:à r:about="&e;s"><é:p xml:lang="">{TEXT}
</é:p><é:p r:parseType="Literal"><é:b>{TEXT}</é:b></é:p></é:à></r:RDF>
"""
JSON = f'{{"@context": {{"é": "a:é#"}},\n"@id": "é:à", "é:p": {{"é:q": "{TEXT}"}}, "ü": 1}}\n'
SAVINGS = {
    "plain": str.encode,
    "gzipped": lambda text: gzip.compress(text.encode()),
    "marked": lambda text: codecs.BOM_UTF8 + text.encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode(),
}
LAUGHS = "".join(f'<!ENTITY à{n + 1} "{f"&à{n};" * 10}">' for n in range(7))
DEEP = limits.DEPTH + 1
OTHER = {
    "declared latin-1": XML.replace("UTF-8", "ISO-8859-1").encode(),
    "utf-16": XML.encode("utf-16"),
    "accented entity": XML.replace("ENTITY e", "ENTITY à").replace("&e;", "&à;").encode(),
    "accented laughs": XML.replace("]>", f'<!ENTITY à0 "ha">{LAUGHS}]>')
    .replace('"">', '"">&à7;')
    .encode(),
    "xml cut short": XML[:-9].encode(),
    "bad rdf": XML.replace("r:about", 'r:ID="x" r:about').encode(),
    "bad turtle": f"{TURTLE}é:à é:p é:à é:à .".encode(),
    "deep turtle": f"{TURTLE}é:à é:p {'(' * DEEP}{')' * DEEP}.".encode(),
    "late context": '{"@id": "é:à", "é:p": 1, "@context": {"é": "a:é#"}}'.encode(),
    "late type": JSON.replace('"ü": 1', '"@type": "é:T"').encode(),
    "bad language": '{"a:é": {"@value": "é", "@language": "é é"}}'.encode(),
    "functional": "Ontology(<a:é> Declaration(Class(<a:à>)))".encode(),
}


@pytest.fixture(autouse=True)
def every_file_is_large(monkeypatch):
    monkeypatch.setattr(large, "_LARGE", 0)


def outcome(read):
    try:
        document = read()
    except InputError as error:
        return error.cause, error.line, error.column
    return set(blanks.canonical(document.triples)), document.prefixes, document.notes


def assert_alike(path, data):
    path.write_bytes(data)
    wanted = outcome(lambda: reader.read_string(decode(data)))
    assert outcome(lambda: reader.read_file(path)) == wanted
    return wanted


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [TURTLE, XML, JSON], ids=["turtle", "xml", "json"])
def test_a_sound_file_is_never_decoded_whole(tmp_path, monkeypatch, text, saving):
    monkeypatch.delattr(reader, "read_text")
    triples, *_ = assert_alike(tmp_path / "file", SAVINGS[saving](text))
    assert any("é😀" in value for _, _, value in triples)


@pytest.mark.parametrize("name", OTHER)
def test_any_other_gives_what_its_whole_text_gives(tmp_path, name):
    assert_alike(tmp_path / "file", OTHER[name])

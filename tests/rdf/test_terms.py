import pytest
from hypothesis import given
from hypothesis import strategies as st

from evostudio.errors import InputError
from evostudio.rdf import vocabulary as v
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.reader import read_string
from evostudio.rdf.terms import iri, literal, local_name, split_literal
from tests.rdf.graphs import IRIS, PREFIXES


@given(st.text(), st.sampled_from([("", ""), ("en-GB", ""), ("", "<a:type>")]))
def test_any_text_is_kept_exactly(text, kind):
    term = literal(text, *kind)
    assert split_literal(term) == (text, *kind)
    assert read_string(f"<a:s> <a:p> {term} .").triples == [("<a:s>", "<a:p>", term)]


def test_a_string_has_one_spelling():
    assert literal("a", datatype=v.term("xsd:string")) == literal("a") == '"a"'


@pytest.mark.parametrize("tag", ["en", "en-GB", "zh-Hant-TW", "de-1996", "es-419", "en-x-ab-abcd"])
def test_language_tags_take_their_usual_case(tag):
    assert literal("a", tag.upper()) == literal("a", tag.lower()) == f'"a"@{tag}'


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("a", "en_GB"), "language tag"), (("\ud800",), "Unicode"), (("a", "", "<a b>"), "IRI")],
)
def test_bad_literals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        literal(*arguments)


def test_local_names():
    addresses = ["http://e/a#b", "http://e/b/", "urn:a:b"]
    assert {local_name(iri(address)) for address in addresses} == {"b"}


def test_a_shortened_name_expands_again():
    prefixes = Prefixes(PREFIXES)
    assert [prefixes.expand(prefixes.shorten(term)) for term in IRIS] == IRIS
    assert prefixes.shorten("<http://example.org/a/b>") == ":b"
    with pytest.raises(InputError, match=r"“nope:” .* is not declared"):
        prefixes.expand("nope:a")

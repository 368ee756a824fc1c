import json
import random
import re
from collections import Counter
from html.parser import HTMLParser
from itertools import pairwise

import pytest

from evostudio import InputError, Project
from evostudio.diff.comparison import Side, compare_sides
from evostudio.diff.entries import Kind, as_text
from evostudio.diff.formats import render
from evostudio.diff.renames import find_renames, renamed
from evostudio.diff.words import word_diff
from evostudio.rdf import vocabulary as v
from evostudio.rdf.reader import read_file
from evostudio.releases.sources import read_manifest
from tests.rdf.graphs import IRIS, disguised, oracle, random_graph
from tests.turtle import EX, ex, triples

BASE = ':A a owl:Class ; rdfs:label "ay" . :B rdfs:label "bee" . :C rdfs:label "sea" . '
SOME = ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B ] ."
NOTE = """[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
    owl:annotatedTarget {} ; rdfs:comment "{}" ."""
LONG = ':A skos:definition "A vessel that {} other vessels around a harbour." .'
SWRL = "@prefix s: <http://www.w3.org/2003/11/swrl#> . :x a s:Variable . "
ATOM = "[ s:classPredicate :{} ; s:argument1 :x ]".format
RULE = SWRL + "[] a s:Imp ; s:body ({} {}) ; s:head (" + ATOM("C") + ") ."


def compared(old, new):
    old, new = (triples(side) if isinstance(side, str) else side for side in (old, new))
    return compare_sides(Side("old", old, {"": EX}), Side("new", new, {}))


def said(comparison):
    return [f"{entry.kind} | {as_text(entry.headline)}" for entry in comparison.entries]


def assert_partition(found):
    assert sorted(t for entry in found.entries for t in entry.added) == found.delta.added
    assert sorted(t for entry in found.entries for t in entry.removed) == found.delta.removed


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", ":D a owl:Class ; rdfs:subClassOf :A .", "created | New class"),
        (":p a owl:ObjectProperty ; rdfs:range :A .", "", "deleted | Deleted object property"),
        (':D rdfs:label "x" .', ':D rdfs:label "y" .', "relabelled | Relabelled from “x” to “y”"),
        (":A rdfs:subClassOf :B .", ":A rdfs:subClassOf :C .", "moved | Moved from bee to sea"),
        (
            SOME,
            ":A owl:deprecated true ; dct:isReplacedBy :B .",
            "obsoleted | Obsoleted, replaced by bee",
        ),
        (
            LONG.format("pushes"),
            LONG.format("tows"),
            "definition changed | Changed definition: "
            "A vessel that [-pushes-]{+tows+} other vessels around a harbour.",
        ),
        ("", ':A skos:altLabel "eh"@fr .', "synonym changed | Added alt label: “eh” (fr)"),
        (":A rdfs:domain :B .", "", "domain changed | Removed domain: bee"),
        (
            ":A rdfs:range :B .",
            ":A rdfs:range :C .",
            "range changed | Changed range from bee to sea",
        ),
        ("", SOME, "axiom added | Added subclass of: p some bee"),
        (
            SOME + NOTE.format(SOME[19:-1], "why"),
            "",
            "axiom removed | Removed subclass of: p some bee (comment: “why”)",
        ),
        (
            SOME + NOTE.format(SOME[19:-1], "one"),
            SOME + NOTE.format(SOME[19:-1], "two"),
            "annotation changed | Changed annotations on subclass of: p some bee",
        ),
        (
            ":A rdfs:subClassOf :B ." + NOTE.format(":B", "why"),
            ":A rdfs:subClassOf :C ." + NOTE.format(":C", "why"),
            "moved | Moved from bee to sea",
        ),
        (
            "",
            "[] a owl:AllDisjointClasses ; owl:members (:A :B) .",
            "axiom added | Added all disjoint: ay, bee",
        ),
        (
            ':A dct:source "s" .',
            ':A :source "s" .',
            "annotation changed | Given with :source instead of dct:source: “s”",
        ),
        (
            RULE.format(ATOM("A"), ATOM("B")),
            RULE.format(ATOM("B"), ATOM("A")),
            "annotation changed | Rule rewritten with the same conditions and conclusions: "
            "ay(?x), bee(?x) → sea(?x)",
        ),
    ],
)
def test_an_edit_is_one_change_in_a_curators_words(old, new, expected):
    found = compared(BASE + old, BASE + new)
    assert said(found) == [expected]
    assert_partition(found)


def test_a_changed_iri_is_one_change(inputs):
    old, new = (inputs / "rename-iri" / name for name in ("before.ttl", "after.ttl"))
    tug, towboat = (f"<http://example.org/yard#{name}>" for name in ("Tug", "Towboat"))
    assert find_renames(read_file(old).triples, read_file(new).triples) == {tug: towboat}
    document = json.loads(Project.diff_files(old, new).render("json"))
    [change] = document["changes"]
    assert (document["added"], document["removed"], len(change["added"])) == (13, 13, 13)
    assert (change["kind"], change["entity"], change["old"]) == ("renamed", towboat, tug)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (":X a owl:Class ; rdfs:subClassOf :A .", ":Y a owl:Class ; rdfs:subClassOf :A ."),
        (':X a owl:Class ; rdfs:label "x" .', ':y a rdf:Property ; rdfs:label "x" .'),
        (':X rdfs:label "x" .', ':Y rdfs:label "x" . :Z rdfs:label "x" .'),
        (':X rdfs:label "x" .', ':X owl:deprecated true . :Y rdfs:label "x" .'),
    ],
)
def test_a_mere_likeness_is_no_rename(old, new):
    assert find_renames(triples(old), triples(new)) == {}


def test_a_rename_and_an_edit_are_decided_apart():
    old = ':X rdfs:label "x" ; rdfs:subClassOf :A .'
    new = ':Y rdfs:label "x" ; rdfs:subClassOf :B .'
    found = compared(old, new)
    rename, move = found.entries
    assert set(found.without({rename})) == set(triples(new.replace(":Y", ":X")))
    assert set(found.without({move})) == set(triples(old.replace(":X", ":Y")))


@pytest.mark.parametrize("seed", range(300))
def test_every_changed_triple_is_in_exactly_one_change(seed):
    rng = random.Random(seed)
    known = [*v.terms("owl:annotatedSource owl:annotatedProperty owl:annotatedTarget"), v.COMMENT]
    known += [v.SUBCLASS_OF, v.DOMAIN, v.DEPRECATED, v.term("dct:isReplacedBy")]

    def graph():
        found = [(s, rng.choice([p, rng.choice(known)]), o) for s, p, o in random_graph(rng)]
        return found + rng.choice([[], triples(SOME + NOTE.format(":B", rng.randint(0, 1)))])

    old = list(dict.fromkeys(graph()))
    new = [triple for triple in old if rng.random() < 0.9] + rng.choice([[], graph()])
    new = list(dict.fromkeys(renamed(new, {rng.choice(IRIS): ex("fresh")})))
    found = compared(old, new)
    assert_partition(found)
    assert oracle(found.without(())) == oracle(new)
    assert oracle(found.without(set(found.entries))) == oracle(old)
    assert render(compared(disguised(old, rng), disguised(new, rng)), "json") == render(
        found, "json"
    )
    assert not re.search(r"_:b[0-9a-f]{20}", render(found, "markdown") + render(found, "text"))


@pytest.mark.parametrize("name", ["ro", "fabio", "schemaorg"])
def test_real_releases_are_accounted_for(data, name):
    sources = read_manifest(data / "releases" / name / "releases.csv")
    for old, new in pairwise(Side.of_file(source.path, v.DEFAULT_BASE) for source in sources):
        found = compare_sides(old, new)
        assert_partition(found)
        assert not re.search(r"_:b[0-9a-f]{20}", render(found, "markdown"))


def test_a_moved_namespace_does_not_bury_the_real_edits(data):
    files = (data / f"releases/schemaorg/schemaorg-{n}.0.ttl.gz" for n in (8, 9))
    found = compare_sides(*(Side.of_file(file, v.DEFAULT_BASE) for file in files))
    kinds, notes = Counter(entry.kind for entry in found.entries), render(found, "markdown")
    assert kinds[Kind.RENAMED] > 1600
    assert kinds[Kind.DELETED] == 0
    assert notes.count("Namespace moved from http://schema.org/ to https://schema.org/") == 2
    assert "**EventStatusType**: Moved from *Enumeration* to *StatusEnumeration*" in notes


def test_word_differences_spell_both_texts():
    rng = random.Random(1)
    for _ in range(300):
        old, new = ("".join(rng.choices(["a", "long", " ", "\n", "é."], k=20)) for _ in "ab")
        spans = word_diff(old, new)
        assert "".join(span.text for span in spans if span.style != "new") == old
        assert "".join(span.text for span in spans if span.style != "old") == new


def test_a_users_text_stays_text():
    text = "<script>*a* [b](c) &amp; `d`"
    found = compared("", f'<javascript:x> rdfs:label "{text}" ; skos:definition "x\\n# y\\u001b" .')
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(render(found, "html"))
    assert text in texts
    assert not {"script", "a"} & set(tags)
    assert r"\<script\>\*a\* \[b\](c) \&amp; \`d\`" in render(found, "markdown")
    assert "\n# y" not in render(found, "markdown")
    assert "\x1b" not in render(found, "text")


def test_the_formats_for_programs():
    found = compared(":A :p 1 .", ":A :p :B .")
    assert f"A {ex('A')} {ex('p')} {ex('B')} .\n" in render(found, "patch")
    assert render(found, "triples").endswith("+ :A :p :B\n")
    with pytest.raises(InputError, match="choose from text"):
        render(found, "pdf")


def test_a_change_of_markup_in_many_texts_is_told_once():
    def graph(link, last):
        texts = [f"See {link.format(n)}." for n in range(20)] + [last]
        return "".join(f':c{n} rdfs:comment "{text}" . ' for n, text in enumerate(texts))

    found = compared(graph("<a href='x'>c{}</a>", "It tows."), graph("[[c{}]]", "It tows?"))
    assert [(section.title, len(section.entries)) for section in found.sections] == [
        ("c20", 1),
        ("Changed only markup or link targets in the definition", 20),
    ]


def test_a_term_of_another_vocabulary_is_not_given_by_its_bare_name():
    values = "dct:subject, <http://other.org/ay>, :D, owl:Thing"
    found = compared(BASE, f"{BASE} :A owl:equivalentClass {values} .")
    names = {line.partition("equivalent to: ")[2] for line in said(found)}
    assert names == {"dct:subject", "http://other.org/ay", "D", "Thing"}

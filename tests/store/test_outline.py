import random
from itertools import product

import pytest

from evostudio.changes.operations import Operation, additions, deletions
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import is_iri, literal
from evostudio.store import facts
from evostudio.store import outline as paging
from evostudio.store.indexing import Tree
from evostudio.store.outline import Outline
from evostudio.store.snapshot import Snapshot
from evostudio.store.undo import undo
from evostudio.time.element import Element
from tests.store.samples import at, ex, random_boxes, region_of, scratch_store

SIZE = 3
ENTITIES = [ex(f"e{n}") for n in range(9)]
WORDS = ["ferry", "tug", "barge"]
HIERARCHIES = [
    (Tree.CLASSES, v.SUBCLASS_OF, v.CLASS_TYPES),
    (Tree.PROPERTIES, v.SUBPROPERTY_OF, v.PROPERTY_TYPES),
]
DECLARING = {*v.CLASS_TYPES, *v.PROPERTY_TYPES, v.INDIVIDUAL, v.THING}


def random_triple(rng, entities):
    subject, other = rng.choices([*entities, *entities, "_:b", v.THING], k=2)
    return subject, *rng.choice(
        [
            (v.SUBCLASS_OF, other),
            (v.SUBCLASS_OF, other),
            (v.SUBPROPERTY_OF, other),
            (v.TYPE, other),
            (v.TYPE, rng.choice([v.CLASS, v.OBJECT_PROPERTY, v.INDIVIDUAL])),
            (rng.choice([v.LABEL, v.SYNONYMS[0]]), rng.choice([other, literal(rng.choice(WORDS))])),
            (ex("knows"), other),
        ]
    )


@pytest.fixture(params=range(30), scope="module")
def snapshots(request):
    """Every snapshot of a random history, in which entities keep arriving."""
    rng, used = random.Random(request.param), []
    with scratch_store() as store, pytest.MonkeyPatch.context() as patch:
        if request.param % 3 == 0:
            patch.setattr(facts, "_MANY_CHILDREN", 0)
        for count in range(2, len(ENTITIES) + 1):
            used += [random_triple(rng, ENTITIES[:count]) for _ in range(4)]
            store.commit(
                [
                    Operation(rng.random() < odds, triple, region_of(random_boxes(rng, 1, SIZE)))
                    for odds, triples in ((1, used[-4:]), (0.3, rng.sample(used, 2)))
                    for triple in triples
                ],
                "edit",
            )
        versions = product(range(store.log.head() + 1), range(SIZE))
        yield [at(store, day, commit=commit) for commit, day in versions]


def plain_rows(snapshot):
    """The (tree, parent, entity) rows, straight from the triples."""
    triples = [triple for triple in snapshot.triples() if is_iri(triple[0])]
    rows, placed = set(), set()

    def add(tree, members, predicate, hidden):
        for entity in members - {v.THING}:
            parents = {o for s, p, o in triples if (s, p) == (entity, predicate) and is_iri(o)}
            parents -= hidden
            rows.update((tree, parent, entity) for parent in parents)
            rows.update([] if parents - {entity} else [(tree, None, entity)])

    for tree, predicate, types in HIERARCHIES:
        members = {s for s, p, o in triples if p == predicate or (p == v.TYPE and o in types)}
        members |= {o for _, p, o in triples if p == predicate and is_iri(o)}
        add(tree, members, predicate, {v.THING})
        placed |= members
    declared = {s for s, p, o in triples if (p, o) == (v.TYPE, v.INDIVIDUAL)}
    add(Tree.INDIVIDUALS, ({t[0] for t in triples} - placed) | declared, v.TYPE, DECLARING)
    return rows


def test_trees_equal_a_plain_recomputation(snapshots):
    for snapshot in snapshots:
        outline, expected = Outline(snapshot), plain_rows(snapshot)
        downwards = [
            (tree, parent, entity)
            for tree, parent in product(Tree, [None, *ENTITIES])
            for entity in outline.children(tree, parent)
        ]
        upwards = [(*place, entity) for entity in ENTITIES for place in outline.places(entity)]
        assert set(downwards) == set(upwards) == expected
        assert len(downwards) == len(upwards) == len(expected)
        groups = {parent for tree, parent, _ in expected if tree == Tree.INDIVIDUALS and parent}
        assert sorted(outline.groups()) == sorted(groups)


def test_every_entity_in_a_cycle_is_a_ring_candidate(snapshots):
    for snapshot, (tree, predicate, _) in product(snapshots, HIERARCHIES):
        links = snapshot.triples(p=predicate)
        reach = {(s, o) for s, _, o in links if s != o and {s, o} <= set(ENTITIES)}
        for middle in ENTITIES:
            reach |= {(a, d) for a, b in reach if b == middle for c, d in reach if c == middle}
        assert {a for a, b in reach if a == b} <= set(Outline(snapshot).ring_candidates(tree))


def test_search_equals_a_plain_recomputation(snapshots):
    ever = [triple for triple, _ in snapshots[0].store.stamped()]
    for snapshot in snapshots:
        outline, present = Outline(snapshot), {row[2] for row in plain_rows(snapshot)}
        assert set(outline.starting_with("")) - {v.THING} == present
        for word in WORDS:
            named = {s for s, _, o in ever if o == literal(word)}
            assert set(outline.having_words(word[:2])) - {v.THING} == named & present


def test_skipping_absent_rows_changes_no_row_and_no_order(snapshots, monkeypatch):
    def pages(snapshot):
        outline = Outline(Snapshot(snapshot.store, snapshot.version))
        found = [outline.children(*place) for place in product(Tree, [None, *ENTITIES[:4]])]
        found += [list(outline.starting_with(text)) for text in ("", "e", "f")]
        found += [list(outline.having_words(text)) for text in ("e", "e fer", "tug b")]
        return found, outline.groups()

    expected = list(map(pages, snapshots[3::4]))
    for patience, few in ((0, 100), (1, 100), (1, 0)):
        monkeypatch.setattr(paging, "_PATIENCE", patience)
        monkeypatch.setattr(paging, "_FEW", few)
        assert list(map(pages, snapshots[3::4])) == expected


@pytest.mark.parametrize("seed", range(8))
def test_a_parent_of_many_is_listed_just_while_it_has_a_child(monkeypatch, seed):
    monkeypatch.setattr(facts, "_MANY_CHILDREN", 1)
    rng, parent = random.Random(seed), ex("parent")
    triples = [(parent, v.TYPE, v.CLASS), *((e, v.SUBCLASS_OF, parent) for e in ENTITIES[:3])]
    with scratch_store() as store:
        for number in range(16):
            region = region_of(random_boxes(rng, 1, SIZE))
            adds = number < 3 or rng.random() < 0.3
            store.commit([Operation(adds, t, region) for t in rng.sample(triples, 2)], "edit")
        for commit, day in product(range(17), range(SIZE)):
            snapshot = at(store, day, commit=commit)
            expected = [parent] if any(snapshot.triples()) else []
            assert Outline(snapshot).children(Tree.CLASSES, None) == expected


def label(name, text, language=""):
    return ex(name), v.LABEL, literal(text, language)


@pytest.mark.parametrize(
    ("text", "query"),
    [
        ("Café crème", "cafe CREM"),
        ("Cafe", "café"),
        ("Straße", "straße"),
        ("Straße", "STRASSE"),
        ("Ελλάδα", "ελλαδα"),
        ("Йошкар-Ола", "йошкар ола"),
        ("हिन्दी भाषा", "हिन्दी"),
        ("한국어", "한국"),
        ("ﬁsh", "ﬁsh"),
        ("LocalBusiness", "business"),
        ("DNASequence", "seq dna"),
        ("snake_case", "case"),
        ("nul\0after", "after"),
        ('say "NOT" (or*', '"NOT" (or*'),
    ],
)
def test_a_name_is_found_as_people_type_it(store, text, query):
    store.commit(additions([label("x", text), label("y", "unrelated")]), "add")
    outline = Outline(Snapshot(store))
    assert list(outline.having_words(query)) == [ex("x")]
    assert list(outline.starting_with(text)) == [ex("x")]


@pytest.mark.parametrize("query", ["", " ", '"', "*", "%", "_"])
def test_punctuation_is_no_wildcard(store, query):
    store.commit(additions([label("x", "ferry")]), "add")
    assert list(Outline(Snapshot(store)).having_words(query)) == []


def test_rows_sort_by_their_latest_label(store):
    def order():
        return [term[-2] for term in Outline(Snapshot(store)).children(Tree.INDIVIDUALS, None)]

    named = [label("a", "Zebra"), label("a", "Aal", "de"), label("b", "Émeu"), label("c", "ant")]
    store.commit(additions([*named, (ex("d"), v.COMMENT, '"no label"')]), "add")
    assert order() == ["c", "d", "b", "a"]
    later = Element.box((100, None))
    store.commit(deletions([named[2]], later) + additions([label("b", "Aardvark")], later), "edit")
    assert order() == ["b", "c", "d", "a"]
    store.commit(additions([label("d", "zzz")]), "edit")
    undo(store)
    assert order() == ["b", "c", "d", "a"]
    assert Outline(Snapshot(store)).children(Tree.INDIVIDUALS, None, limit=1) == [ex("b")]


def test_a_large_first_commit_is_indexed_whole(store):
    links = [(ex(f"c{n:04}"), v.SUBCLASS_OF, ex(f"c{n // 2:04}")) for n in range(1, 6000)]
    store.commit(additions(links), "add")
    outline = Outline(Snapshot(store))
    assert outline.children(Tree.CLASSES, None) == [ex("c0000")]
    assert outline.children(Tree.CLASSES, ex("c2999")) == [ex("c5998"), ex("c5999")]
    assert outline.ring_candidates(Tree.CLASSES) == []
    assert len(list(outline.having_words("c59"))) == 100

import random
from itertools import count

import pytest

from evostudio.changes.operations import additions, deletions
from evostudio.errors import Cancelled, ConflictError, InputError
from evostudio.rdf.reader import read_string
from evostudio.rdf.writers import FORMATS, serialize
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import Source
from evostudio.store.snapshot import Snapshot
from evostudio.store.undo import redo, undo
from evostudio.time.days import today
from evostudio.time.element import Element
from tests.releases.graphs import canonical, content, n_triples
from tests.store.samples import at, dump, ex, fact, scratch_store

PREFIX = "@prefix : <http://example.org/> .\n"
PIECES = [
    *(f":s :p {value} ." for value in ("1", "01", '"a"', '"a"@en', ":o")),
    ":s :r [ :on :p ; :some :a ] .",
    ":s :r [ :on :p ; :some :b ] .",
    ":s :list (:a :a [ :on :p ]) .",
    "[] :on :p .",
    "_:x :next _:y . _:y :next _:x .",
    ":a :shares _:z . :b :shares _:z .",
]


@pytest.fixture
def source(tmp_path):
    """Makes a file of Turtle text, or of the triples `fact(value)` for a set of values."""
    numbers = count()

    def make(text, day=None, tag=None):
        path = tmp_path / f"file{next(numbers)}"
        path.write_text(n_triples(map(fact, text)) if isinstance(text, set) else text, "utf-8")
        return Source(path, day, tag)

    return make


def bring(store, *sources, **options):
    return import_files(store, sources, Options(**options))


def values(store, day):
    return {int(o.strip('"')) for _, _, o in at(store, day).triples()}


def random_text(rng):
    """Drawn with replacement, so that some blank node groups have twins."""
    return PREFIX + "\n".join(rng.choices(PIECES, k=rng.randrange(12)))


@pytest.mark.parametrize("seed", range(40))
def test_any_order_gives_the_same_snapshots(source, seed):
    rng = random.Random(seed)
    texts = {day: random_text(rng) for day in range(10, 60, 10)}
    sources = [source(text, day) for day, text in texts.items()]
    rng.shuffle(sources)
    cut = rng.randrange(len(sources))
    with scratch_store() as store:
        bring(store, *sources[:cut])
        for single in sources[cut:]:
            bring(store, single)
            if rng.random() < 0.3:
                undo(store)
                redo(store) if rng.random() < 0.5 else bring(store, single)
        assert [release.day for release in store.catalog.releases()] == list(texts)
        assert len(at(store, 9)) == 0
        for day, text in texts.items():
            assert content(at(store, day)) == content(at(store, day + 9)) == canonical(text)


@pytest.mark.parametrize("seed", range(10))
def test_the_same_graph_again_is_a_release_without_operations(source, seed):
    rng = random.Random(seed)
    text = random_text(rng) + PIECES[5] * 2
    triples = read_string(text).triples
    relabelled = n_triples(rng.sample(triples, len(triples))).replace("_:", "_:other")
    copies = [relabelled, *(serialize(triples, {}, format) for format in FORMATS)]
    with scratch_store() as store:
        bring(store, source(text, 1))
        commits = bring(store, *(source(copy, day) for day, copy in enumerate(copies, 1))).commits
        assert [store.log.operations(commit.number) for commit in commits] == [[]] * len(copies)
        assert len(store.catalog.releases()) == 1 + len(copies)


def edit_restriction(store):
    node, some, old = next(Snapshot(store).triples(p=ex("some")))
    store.edit(deletions([(node, some, old)]) + additions([(node, some, ex("mine"))]), "edit")


@pytest.mark.parametrize("format", FORMATS)
def test_ones_own_export_logs_nothing_after_an_edit_inside_a_group(store, source, format):
    bring(store, source(PREFIX + PIECES[5] + PIECES[7], 10))
    edit_restriction(store)
    (commit,) = bring(store, source(serialize(Snapshot(store).triples(), {}, format), 20)).commits
    assert store.log.operations(commit.number) == []


def test_changing_one_group_leaves_the_others_alone(store, source):
    old, new = (PREFIX + PIECES[n] + "".join(PIECES[7:]) for n in (5, 6))
    commit = bring(store, source(old, 1), source(new, 2)).commits[-1]
    assert (commit.added, commit.removed) == (3, 3)


def test_an_undated_first_release_reaches_back_until_older_ones_take_their_share(store, source):
    bring(store, source({1}))
    assert values(store, -5) == values(store, today()) == {1}
    bring(store, source({2}, 10))
    assert [values(store, day) for day in (9, 10, today() - 1, today())] == [{1}, {2}, {2}, {1}]
    bring(store, source({3}))
    assert [values(store, day) for day in (today() - 1, today())] == [{2}, {3}]


def test_an_undone_import_is_no_release(store, source):
    bring(store, source({1}, 10, "one"), source("@prefix n: <urn:n:> . n:s n:p 1 .", 30, "two"))
    assert store.catalog.prefixes(store.latest()) == {"n": "urn:n:"}
    undo(store)
    assert list(store.catalog.tags()) == ["one"]
    assert store.catalog.prefixes(store.latest()) == {}
    bring(store, source({2}, 20, "two"))
    assert values(store, 40) == {2}


class TestEdits:
    @pytest.fixture(autouse=True)
    def edited(self, store, source):
        bring(store, source({1, 2}, 10))
        later = Element.box((15, None))
        store.edit(deletions([fact(2)], later) + additions([fact(3)], later), "edit")

    def test_are_listed_first(self, store, source):
        before = dump(store)
        with pytest.raises(ConflictError) as caught:
            bring(store, source({2, 4}, 20))
        assert [line.split()[::3][:2] for line in caught.value.conflicts] == [
            ["removed", '"2"'],
            ["added", '"3"'],
        ]
        assert dump(store) == before

    @pytest.mark.parametrize(("edits", "expected"), [("keep", {3, 4}), ("drop", {2, 4})])
    def test_are_kept_or_dropped(self, store, source, edits, expected):
        bring(store, source({2, 4}, 20), edits=edits)
        assert [values(store, day) for day in (14, 19, 20)] == [{1, 2}, {1, 3}, expected]

    def test_that_were_kept_are_listed_again(self, store, source):
        bring(store, source({2}, 20), edits="keep")
        with pytest.raises(ConflictError):
            bring(store, source({2}, 30))

    @pytest.mark.parametrize(("release", "edits"), [({2}, "drop"), ({1, 3}, None)])
    def test_that_were_dropped_or_released_are_settled_until_undo(
        self, store, source, release, edits
    ):
        bring(store, source(release, 20), edits=edits)
        bring(store, source({2, 5}, 30))
        assert values(store, 30) == {2, 5}
        undo(store)
        undo(store)
        with pytest.raises(ConflictError):
            bring(store, source({2, 5}, 30))

    def test_that_were_undone_or_lie_elsewhere_are_no_conflict(self, store, source):
        bring(store, source({7}, 5))
        undo(store)
        undo(store)
        bring(store, source({2, 4}, 20))
        assert values(store, 20) == {2, 4}


@pytest.mark.parametrize("release", ["", PIECES[5], PIECES[6]])
@pytest.mark.parametrize("edits", ["keep", "drop"])
def test_an_edited_group_is_kept_or_dropped_whole(store, source, release, edits):
    bring(store, source(PREFIX + PIECES[5], 10))
    edit_restriction(store)
    bring(store, source(PREFIX + release, 20), edits=edits)
    mine = PIECES[5].replace(":a", ":mine")
    expected = release if edits == "drop" else mine + release.replace(PIECES[5], "")
    assert content(at(store, 20)) == canonical(PREFIX + expected)


@pytest.mark.parametrize("release", ["", PIECES[5], PIECES[6]])
@pytest.mark.parametrize("change", ["addition", "removal"])
def test_a_group_that_gained_or_lost_a_triple_is_never_left_in_part(store, source, release, change):
    bring(store, source(PREFIX + PIECES[5], 10))
    triple = next(Snapshot(store).triples(p=ex("some")))
    if change == "addition":
        store.edit(additions([(triple[0], ex("note"), ex("mine"))]), "edit")
        mine = ":s :r [ :on :p ; :some :a ; :note :mine ] ."
    else:
        store.edit(deletions([triple]), "edit")
        mine = ":s :r [ :on :p ] ."
    bring(store, source(PREFIX + release, 20), edits="keep")
    kept = mine if change == "addition" or release == PIECES[5] else ""
    assert content(at(store, 20)) == canonical(PREFIX + kept + release.replace(PIECES[5], ""))


def test_merging_keeps_blank_nodes_of_two_files_apart(store, inputs):
    files = [inputs / "bnode-label-clash" / name for name in ("first.ttl", "second.ttl")]
    commits = [bring(store, Source(file), merge=True).commits[0] for file in files * 2]
    assert [commit.added for commit in commits] == [2, 2, 0, 0]
    assert content(Snapshot(store)) == canonical(
        """@prefix : <http://example.org/yard#> .
        @prefix r: <http://www.w3.org/2000/01/rdf-schema#> .
        :Ferry :crew [ r:label "north crew" ] . :Tug :crew [ r:label "south crew" ] ."""
    )
    assert store.catalog.releases() == []


def test_merging_adds_a_group_only_where_it_is_missing(store, source):
    bring(store, source(PREFIX + PIECES[5], 10), source(PREFIX + PIECES[6], 20))
    bring(store, source(PREFIX + PIECES[5], 5), merge=True)
    assert len(at(store, 4)) == 0
    assert content(at(store, 5)) == content(at(store, 10)) == canonical(PREFIX + PIECES[5])
    assert content(at(store, 20)) == canonical(PREFIX + PIECES[5] + PIECES[6])


def test_a_broken_file_names_its_line_and_nothing_goes_in(store, source):
    bring(store, source({1}, 10))
    before, broken = dump(store), source(PREFIX + ":a :b :c .\n:a :b nope:c .\n", 30)
    with pytest.raises(InputError, match="nope") as caught:
        bring(store, source({2}, 20), broken, base="http://example.org/new")
    assert (caught.value.source, caught.value.line) == (broken.path, 3)
    assert dump(store) == before


def test_cancelling_at_any_step_leaves_the_project_untouched(store, source):
    bring(store, source({1}, 10))
    before, sources = dump(store), [source({2}, 20), source(PREFIX + PIECES[7], 30)]
    for last in count():
        seen = []

        def progress(fraction, step, seen=seen, last=last):
            seen.append(fraction)
            if len(seen) > last:
                raise Cancelled

        try:
            import_files(store, sources, Options(), progress)
            break
        except Cancelled:
            assert dump(store) == before
    assert seen == sorted(seen)
    assert (seen[0], seen[-1], values(store, 20)) == (0, 1, {2})


def test_a_longer_table_adds_only_its_new_rows_even_after_a_failed_try(store, source):
    old = [source({1}, 10, "one"), source({2}, 20, "two")]
    bring(store, *old)
    with pytest.raises(InputError):
        bring(store, source({3}, 30), source("broken", 40))
    outcome = bring(store, *old, source({3}, 30, "three"))
    assert (len(outcome.commits), len(outcome.notes)) == (1, 2)
    assert [values(store, day) for day in (10, 20, 30)] == [{1}, {2}, {3}]


def test_a_table_with_two_releases_of_one_day_can_be_run_again(store, source):
    table = [source({1}, 10, "one"), source({2}, 10, "mended")]
    bring(store, *table)
    assert bring(store, *table).commits == []
    assert values(store, 10) == {2}


@pytest.mark.parametrize(
    ("tag", "options", "message"),
    [
        ("one", {}, "already names"),
        (" ", {}, "cannot be a tag"),
        ("a\nb", {}, "cannot be a tag"),
        ("new", {"merge": True}, "takes no tag"),
        ("new", {"edits": "both"}, "keep"),
        ("new", {"base": "not an iri"}, "not a valid IRI"),
    ],
)
def test_bad_options(store, source, tag, options, message):
    bring(store, source({1}, 10, "one"))
    with pytest.raises(InputError, match=message):
        bring(store, source({2}, 20, tag), **options)
    assert store.log.head() == 1


def test_a_list_of_50000_items(store, source):
    items = [ex(n % 7) for n in range(50_000)]
    bring(store, source(f"{PREFIX}:s :list ({' '.join(items)}) ."))
    links = {(s, p.rpartition("#")[2]): o for s, p, o in Snapshot(store).triples()}
    node, found = links[ex("s"), ex("list")], []
    while (node, "first>") in links:
        found.append(links[node, "first>"])
        node = links[node, "rest>"]
    assert found == items
    assert len(links) == 100_001

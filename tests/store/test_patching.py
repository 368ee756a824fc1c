import random

import pytest

from evostudio.changes.operations import additions, deletions
from evostudio.changes.patch import write_patch
from evostudio.changes.reduction import reduce
from evostudio.diff.triples import compare
from evostudio.rdf.blanks import canonical
from evostudio.store.patching import apply_patch
from evostudio.store.snapshot import Snapshot
from evostudio.time.days import parse_day
from tests.store.samples import at, random_boxes, region_of, scratch_store
from tests.turtle import EX, ex, shape, triples, when

GROUPS = [":a :p [ :q 1 ] .", ":a :p [ :q 2 ] .", ":b :p (1 1) .", "[] :q 1 .", ":a :q 3 ."]


@pytest.fixture
def apply(tmp_path):
    def run(store, patch):
        text = f"PA : <{EX}> .\n{patch}" if isinstance(patch, str) else write_patch(patch)
        (tmp_path / "patch").write_text(text)
        return apply_patch(store, tmp_path / "patch")

    return run


def between(old, new):
    delta = compare(triples(old), triples(new))
    return deletions(delta.removed) + additions(delta.added)


def held(store):
    return shape(Snapshot(store).triples())


def edited(store):
    """Store `:a :p [ :q 1 ]`, then change the 1 to a 2 under the same label."""
    group = canonical(triples(GROUPS[0]))
    [(node, q, one)] = [triple for triple in group if triple[1] == ex("q")]
    store.commit(additions(group), "Add")
    store.commit(
        deletions([(node, q, one)]) + additions([(node, q, one.replace('"1', '"2'))]), "Edit"
    )
    return node


@pytest.mark.parametrize("seed", range(40))
def test_the_difference_of_two_files_applies_whatever_the_stored_labels(apply, seed):
    rng = random.Random(seed)
    old, new = (" ".join(rng.choices(GROUPS, k=rng.randint(1, 7))) for _ in range(2))
    stored = canonical(triples(old))
    # The labels are those of other content, the worst that edits could leave.
    nodes = sorted({term for triple in stored for term in triple if term[0] == "_"})
    spare = sorted(
        {t for triple in canonical(triples(new)) for t in triple if t[0] == "_"} | {*nodes}
    )
    names = dict(zip(nodes, rng.sample(spare, len(nodes)) if seed % 4 else nodes, strict=True))
    with scratch_store() as store:
        store.commit(additions([tuple(names.get(t, t) for t in triple) for triple in stored]), "")
        assert apply(store, between(old, new)).note == ""
        assert held(store) == shape(new)


@pytest.mark.parametrize("seed", range(40))
def test_a_patch_from_the_log_repeats_its_commits(apply, seed):
    rng = random.Random(seed)
    groups = [canonical(triples(text)) for text in GROUPS]
    [node] = {subject for subject, _, _ in groups[0] if subject[0] == "_"}
    notes = [[(node, ex("note"), f'"{n}"')] for n in range(2)]
    with scratch_store(["efficacy"]) as store, scratch_store(["efficacy"]) as other:
        for each in (store, other):
            each.commit(additions(groups[0]), "")
        for _ in range(6):
            change, part = rng.choice([additions, deletions]), rng.choice(groups[1:] + notes)
            store.commit(change(part, region_of(random_boxes(rng, 2, 3))), "")
        for first, last in ((2, 4), (5, 7)):
            raw = [op for n in range(first, last + 1) for op in store.log.operations(n)]
            apply(other, reduce(raw) if seed % 2 else raw)
        assert dict(Snapshot(other).timed()) == dict(Snapshot(store).timed())


def test_a_deleted_twin_comes_back_once(store, apply):
    patch = between("", GROUPS[0])
    store.commit(between(GROUPS[0], GROUPS[0] * 2), "")
    assert apply(store, patch).commit
    assert not apply(store, patch).commit
    assert held(store) == shape(GROUPS[0] * 2)


def test_an_edit_from_the_log_finds_its_node(store, apply):
    edited(store)
    apply(store, [operation.inverse() for operation in store.log.operations(2)])
    assert held(store) == shape(GROUPS[0])


def test_an_edited_node_does_not_capture_its_former_content(store, apply):
    edited(store)
    assert "match nothing" in apply(store, between(GROUPS[0], "")).note
    apply(store, between("", GROUPS[0]))
    assert held(store) == shape(GROUPS[0] + GROUPS[1])


def test_a_short_label_is_the_patchs_own(store, apply):
    store.commit(additions(triples(":a :p _:b0 . _:b0 :q 1 .")), "")
    apply(store, "A :b :p _:b0 . A _:b0 :q 2 .")
    assert apply(store, "A :b :p <_:x:y> . A <_:x:y> :q 2 .").commit is None
    assert apply(store, "A :a :p _:b0 . A _:b0 :q 1 . D :a :p _:b0 . D _:b0 :q 1 .").commit is None
    assert held(store) == shape(":a :p [ :q 1 ] . :b :p [ :q 2 ] .")
    apply(store, "D :b :p _:b0 . D _:b0 :q 2 .")
    assert held(store) == shape(GROUPS[0])


def test_a_uuid_names_one_node_across_patches(store, apply):
    node = "<_:0e9c3b52-7d0a-4c6e-9a55-1f2b3c4d5e6f:1>"
    apply(store, f"A :a :p {node} . A {node} :q 1 .")
    apply(store, f"A {node} :q 2 .")
    apply(store, f"D {node} :q 1 .")
    assert held(store) == shape(GROUPS[1])


def test_a_group_is_found_under_each_label_that_it_has_had(store, apply):
    store.commit(additions(triples(":a :p _:x . _:x :q 1 ."), when("UNTIL 2000")), "")
    store.commit(additions(triples(":a :p _:y . _:y :q 1 ."), when("FROM 2000")), "")
    apply(store, between(GROUPS[0], GROUPS[1]))
    for year in ("1999", "2000"):
        assert shape(at(store, parse_day(year)).triples()) == shape(GROUPS[1])

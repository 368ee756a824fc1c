import pytest

from evostudio import InputError, Project
from evostudio.store.history_text import dump_history, load_history
from evostudio.store.holdings import adoptions
from evostudio.store.store import Store
from tests.store.histories import random_history
from tests.store.samples import dump

COPIED = ["settings", "dimensions", "commits", "releases", "tags"]
NUMBERED = ["terms", "times", "triples", "operations", "adoptions", "prefixes"]
DERIVED = ("stamp_sizes", "size_steps", "entities", "outline", "rings", "words", "_sql", "sqlite_")
SMALL = """H evostudio-history "1" .
H dimensions "valid" .
COMMIT 1 "2999-01-01T00:00:00Z" "me" "One" "release" .
RELEASE "2020" "v1" .
TX .
A <urn:a> <urn:b> <urn:c> .
TC .
COMMIT 2 "2999-01-02T00:00:00Z" "me" "Two" "undo" 1 .
TX .
D <urn:a> <urn:b> <urn:c> .
TC .
TAG "t" 1 "2020" .
END 2 .
"""


def content(store):
    tables = dump(store)
    return (
        [tables[name] for name in COPIED],
        sorted(row[1:] for row in tables["prefixes"]),
        dict(store.stamped()),
        adoptions(store),
        [store.log.operations(number + 1) for number in range(store.log.head())],
    )


@pytest.mark.parametrize("seed", range(15))
def test_a_history_loads_into_an_equal_project(tmp_path, seed):
    with random_history(seed, tmp_path) as store:
        (tmp_path / "h").write_bytes(dump_history(store).encode())
        load_history(tmp_path / "h", tmp_path / "new.evo")
        with Store(tmp_path / "new.evo") as copy:
            assert content(copy) == content(store)
            assert dump_history(copy) == dump_history(store)


def test_no_table_is_forgotten(store):
    assert {name for name in dump(store) if not name.startswith(DERIVED)} == {*COPIED, *NUMBERED}


def test_instants_may_be_ahead_of_the_clock(tmp_path):
    (tmp_path / "h").write_text(SMALL)
    with Project.load(tmp_path / "p.evo", tmp_path / "h") as project:
        assert project.redo().recorded.year == 2999
        assert [release.tag for release in project.releases()] == ["v1"]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("H evostudio-history", "H other", 1, "not a history"),
        ('history "1"', 'history "2"', 3, "upgrade"),
        ("END 2 .\n", "", 12, "cut short"),
        ("END 2", "END 3", 13, "3 commits"),
        ("END 2 .", "END 2 . END 2 .", 13, "nothing may follow"),
        ("COMMIT 2", "COMMIT 3", 8, "commit 2 should"),
        ("2999-01-02", "2998-01-02", 8, "before"),
        ('"undo" 1', '"undo" 2', 8, "no commit 2"),
        ('"undo"', '"other"', 8, "kind"),
        ('"me" "One" ', "", 3, "should be"),
        ('"t" 1', '"t" 9', 12, "no commit 9"),
        ("TC .\nTAG", "TA .\nTAG", 11, "no row “TA”"),
        ("TX .\nD", "D", 9, "between"),
        ("D <urn:a>", 'VALID "ALWAYS x [1990]" . D <urn:a>', 10, "more dimensions"),
    ],
)
def test_a_faulty_history_makes_no_project(tmp_path, old, new, line, cause):
    (tmp_path / "h").write_text(SMALL.replace(old, new))
    with pytest.raises(InputError, match=cause) as caught:
        load_history(tmp_path / "h", tmp_path / "p.evo")
    assert caught.value.line == line
    assert list(tmp_path.iterdir()) == [tmp_path / "h"]

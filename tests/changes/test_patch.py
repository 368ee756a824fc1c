import gzip
import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evostudio import InputError
from evostudio.changes import rows
from evostudio.changes.operations import Operation
from evostudio.changes.patch import Reader, parse_patch, read_patch, write_patch
from evostudio.changes.reduction import effect_of
from evostudio.files import lines
from evostudio.rdf.terms import literal
from tests.store.samples import fact, random_boxes, region_of
from tests.turtle import EX, ex, triples, when

HEAD = f"PA : <{EX}> .\n"
DIMENSIONS = ["valid", "efficacy", "decision"]


def test_without_regions_the_output_is_plain():
    text = write_patch(
        [Operation(False, fact(1)), Operation(True, ("_:x", ex("p"), "_:y:z"))],
        dimensions=DIMENSIONS,
        headers={"id": "<urn:p:1>", "note": 'a "b"'},
        prefixes={"ex": EX},
    )
    assert text.splitlines() == [
        "H id <urn:p:1> .",
        r'H note "a \"b\"" .',
        "TX .",
        f'PA "ex" "{EX}" .',
        f'D {ex("s")} {ex("p")} "1" .',
        f"A _:x {ex('p')} <_:y:z> .",
        "TC .",
    ]
    patch = parse_patch(text)
    assert patch.headers == {"id": "<urn:p:1>", "note": 'a "b"'}
    assert patch.prefixes == {"ex": EX}


@given(st.lists(st.text(), max_size=6), st.integers(0, 10**6))
def test_any_text_and_region_reads_back(texts, seed):
    rng = random.Random(seed)
    operations = [
        Operation(rng.random() < 0.5, (ex("s"), ex("p"), literal(text)), region)
        for text in texts
        for region in (region_of(random_boxes(rng, 3, 4)), when("ALWAYS"))
    ]
    assert parse_patch(write_patch(operations, dimensions=DIMENSIONS)).operations == operations


@pytest.mark.parametrize(
    "row",
    [
        ":a a :b .",
        ":a :p :b.",
        "\t:a   :p\n  :b.c # why\n . # done",
        r":a :p :b\#c%20 .",
        ":a :p 01 .",
        ":a :p -1.50 .",
        ":a :p .5 .",
        ":a :p 1e3 .",
        ":a :p true .",
        ":a :p '' .",
        ":a :p 'x . # y'@EN-gb .",
        ':a :p "x"^^xsd:string .',
        ':a :p "01"^^xsd:integer.',
        ':a :p """one\n"two"\nA :b :c :d .\n""" .',
        r':a :p "\u00e9\U0001F600\t\\" .',
        r"<urn:\u00e9> :p _:x-1 .",
    ],
)
def test_terms_are_read_as_in_turtle(row):
    assert [op.triple for op in parse_patch(f"{HEAD}A {row}\n").operations] == triples(row)


def test_both_spellings_of_a_blank_node_are_one_node():
    first, second = parse_patch(HEAD + "A _:x :p :o .\nD <_:x> :p :o .").operations
    assert first == second.inverse()


def test_an_aborted_transaction_leaves_nothing():
    text = HEAD + (
        "A :a :p 1 .\nTX .\nPA '' 'urn:x:' .\nVALID 'FROM 2000' .\nD :a :p 1 .\nTA .\n"
        "TX . A :a :p 2 . TC .\nD :a :p 3 .\nTX .\nD :a :p 2 .\nTA .\n"
    )
    one, two, three = triples(":a :p 1, 2, 3 .")
    wanted = [Operation(True, one), Operation(True, two), Operation(False, three)]
    assert parse_patch(text).operations == wanted
    reader = Reader(io.StringIO(text))
    assert (reader.effect(), reader.count) == (effect_of(wanted), 3)


@pytest.mark.parametrize("longest", [2, 1000])
def test_skipping_repeated_rows_changes_neither_effect_nor_count(monkeypatch, longest):
    monkeypatch.setattr(rows, "_LONGEST_RUN", longest)
    bodies = [f"{s} <urn:p> {o} ." for s in ("<urn:a:x>", "a:x") for o in ('"1"', "'1'", "2")]
    bodies += ["<urn:a:x>  <urn:p> 2.", 'a:x <urn:p> """ .\nA a:x <urn:p> 2 .\n""" .']
    others = 'PA "a" "urn:a:" .', 'PA "a" "urn:b:" .', 'VALID "[1990]" .', 'VALID "ALWAYS" .', "#"
    for seed in range(100):
        rng, text = random.Random(seed), others[0] + "\n"
        for _ in range(3):
            body = "".join(
                f"{rng.choice('AD')} {rng.choice(bodies)}\n"
                if rng.random() < 0.9
                else f"{rng.choice(others)}\n"
                for _ in range(rng.randrange(25))
            )
            text += rng.choice(["{}", "TX .\n{}TC .\n", "TX .\n{}TA .\n"]).format(body)
        reader, every = Reader(io.StringIO(text)), parse_patch(text).operations
        assert (reader.effect(), reader.count) == (effect_of(every), len(every)), text


def test_an_error_after_repeated_rows_is_placed():
    text = "A <urn:s> <urn:p> 1 .\n" * 3 + "A <urn:s> <urn:p> .\n" * 2
    with pytest.raises(InputError, match="three terms") as caught:
        Reader(io.StringIO(text)).effect()
    assert caught.value.line == 4


def test_dimensions_are_matched_by_name():
    text = HEAD + 'H dimensions "valid decision" .\nVALID "FROM 1990 x FROM 2000" .\nA :a :p :b .'
    [operation] = parse_patch(text, DIMENSIONS).operations
    assert operation.region == when("FROM 1990 x ALWAYS x FROM 2000")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("TX .\nA :a :p :b .\n", 2, "no TC or TA"),
        ("TX .\nTX .\n", 3, "still open"),
        ("TC .\n", 2, "no TX"),
        ("\nA :a :p .\n", 3, "has 2"),
        ("A :a :p :b :g .\n", 2, "graph name"),
        ("A :a :p :b\nA :a :p :c .\n", 2, "full stop"),
        ("A :a :p :b", 2, "full stop"),
        ('A "a" :p :b .\n', 2, "subject"),
        ("A :a _:p :b .\n", 2, "predicate"),
        ('A :a :p "b .\n', 2, "never closed"),
        ('A :a :p """b .\n\n', 2, "never closed"),
        ('A :a :p "b\\q" .\n', 2, "not an escape"),
        ('A :a :p "\\uD800" .\n', 2, "no Unicode character"),
        ("A :a :p <b> .\n", 2, "not a valid IRI"),
        ("A :a :p :b .\nPD : .\nA :a :p :b .\n", 4, "not declared"),
        ("X :a .\n", 2, "starts with"),
        ("PA :a .\n", 2, "two values"),
        ('\nVALID "[2000, 1990]" .\n', 3, "must end after"),
        ('H dimensions "valid" .\nVALID "ALWAYS x [1990]" .\n', 3, "more dimensions"),
    ],
)
def test_errors_name_their_place(tmp_path, text, line, cause):
    (tmp_path / "p").write_text(HEAD + text)
    with pytest.raises(InputError, match=cause) as caught:
        read_patch(tmp_path / "p")
    assert (caught.value.source, caught.value.line) == (tmp_path / "p", line)


@pytest.mark.parametrize("block", [40, 1 << 20])
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: gzip.compress(text.encode()),
        lambda text: gzip.compress(gzip.compress(text.encode())),
    ],
)
def test_a_file_reads_alike_however_it_was_saved(tmp_path, monkeypatch, save, block):
    monkeypatch.setattr(lines, "_BLOCK", block)
    operations = [Operation(True, fact(f"é\u2028{n}")) for n in range(50)]
    (tmp_path / "p").write_bytes(save(write_patch(operations)))
    assert read_patch(tmp_path / "p").operations == operations


def test_a_bad_byte_late_in_a_streamed_file_is_placed(tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "_BLOCK", 40)
    (tmp_path / "p").write_bytes(b"A <urn:a> <urn:b> 1 .\n" * 1000 + b"# \xe9\n")
    with pytest.raises(InputError, match="line 1001: byte 0xE9"):
        read_patch(tmp_path / "p")

import subprocess
import sys

import pytest

from evostudio import InputError, Project
from evostudio.changes.patch import parse_patch
from tests.turtle import EX, ex, triples

T1, T2, T3 = (f":s :p {n} ." for n in (1, 2, 3))
CB, BA, CA = (f":{x} rdfs:subClassOf :{y} ." for x, y in ("CB", "BA", "CA"))


@pytest.fixture
def patch(tmp_path):
    def save(name, text):
        (tmp_path / name).write_text(f"PA : <{EX}> .\n{text}\n")
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("first", "second", "needs"),
    [
        (f"A {T1} A {T1}", f"A {T1}", {}),
        (f"A {T1} A {T2}", f"A {T2} A {T1}", {}),
        (f"A {T1} D {T1}", "", {"absent": T1}),
        (f"D {T1} A {T2} A {T3}", f"A {T3}", {"present": T2, "absent": T1}),
        (f"D {T1}", "", {"over": T2}),
        (f"A {CB} A {BA} A {CA}", f"A {CB} A {BA}", {"semantic": None}),
        (f"A :o a :C . A {CB} A :o a :B .", f"A :o a :C . A {CB}", {"semantic": None}),
    ],
)
def test_the_examples_of_tzitzikas_and_kotzinos(cli, patch, write, first, second, needs):
    a, b = patch("a", first), patch("b", second)
    flags = [[f"--{k}", *([write(f"{k}.ttl", text)] if text else [])] for k, text in needs.items()]
    every = [part for flag in flags for part in flag]
    assert cli("equivalent", a, b, *every).stdout.startswith("Equivalent")
    for flag in flags:
        cli("equivalent", a, b, *[part for part in every if part not in flag], status=1)
    short = parse_patch(cli("reduce", a, *every).stdout)
    assert set(short.operations) == set(parse_patch(b.read_text()).operations)


def test_adding_and_deleting_reduces_to_deleting(patch):
    found = Project.reduce(patch("a", f"A {T1} D {T1}"))
    assert (found.raw, found.reduced) == (2, 1)
    assert [op[:2] for op in parse_patch(found.text).operations] == [(False, *triples(T1))]


def test_the_witness_says_where_and_when(cli, patch):
    a = patch("a", "A :s :p :o .")
    b = patch("b", 'VALID "FROM 1990" . A :s :p :o .')
    assert cli("equivalent", a, b, status=1).stdout == (
        "Not equivalent: on a base without this triple, only the result of the first patch has\n"
        ":s :p :o\nVALID UNTIL 1990\n"
    )
    found = Project.equivalent(b, a)
    assert not found
    assert (found.witness.triple, found.witness.left_by) == ((ex("s"), ex("p"), ex("o")), 2)


def test_blank_nodes_of_a_base_go_by_label_or_by_content(patch, write):
    from evostudio.rdf.blanks import canonical

    base = write("base.ttl", ":s :p _:x . :s :q [ :r 1 ] .")
    rows = "".join(f"A {' '.join(t)} .\n" for t in canonical(triples(":s :q [ :r 1 ] .")))
    assert Project.reduce(patch("a", rows + "A :s :p _:x ."), over=base).reduced == 0


def test_conditions_that_no_base_meets_are_refused(cli, patch, write):
    a, known = patch("a", ""), write("k.ttl", T1)
    assert "both" in cli("reduce", a, "--present", known, "--absent", known, status=2).stderr
    assert "alone" in cli("reduce", a, "--present", known, "--over", known, status=2).stderr


def test_comparing_patches_loads_no_store_or_grammar(patch):
    a = patch("a", f"A {T1}")
    command = [sys.executable, "-X", "importtime", "-m", "evostudio", "equivalent", a, a]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not [name for name in ("sqlite", "rdflib", "lark", "PySide") if name in loaded]


def test_a_date_lasts_until_the_next_release(cli, patch, write):
    for year in (2000, 2010):
        cli("import", "p.evo", write("r.ttl", T1), "--date", year)
    assert "Commit 3" in cli("apply", "p.evo", patch("a", f"A {T2}"), "--date", "2005").stdout
    cli("apply", "p.evo", patch("b", f"A {T3}"), "--valid", "FROM 2006")
    assert "Nothing changed" in cli("apply", "p.evo", "a", "--date", "2005").stderr
    with Project("p.evo") as project:
        assert [len(project.snapshot(y)) for y in ("2004", "2005", "2006", "2010")] == [1, 2, 3, 2]


def test_a_bad_patch_changes_nothing(vehicles, patch):
    before = vehicles.dump()
    with pytest.raises(InputError, match="line 3"):
        vehicles.apply(patch("a", f"A {T1}\nTX ."))
    with pytest.raises(InputError, match="efficacy, which the project lacks"):
        vehicles.apply(patch("a", f'H dimensions "efficacy" . VALID "[1990]" . A {T1}'))
    assert vehicles.dump() == before


def test_dump_load_and_compact(cli, patch, tmp_path):
    cli("init", "p.evo")
    for text in (f"A {T1}", f"A {T2}", f"D {T2}", f"A {T3}"):
        cli("apply", "p.evo", patch("a", text))
    cli("dump", "p.evo", "-o", "h.gz")
    cli("load", "q.evo", "h.gz")
    assert cli("dump", "q.evo").stdout == cli("dump", "p.evo").stdout
    saving = "Commits: 4 → 3. Operations: 4 → 2 (50% fewer).\n"
    assert cli("compact", "p.evo", "--from", 2, "--to", 3).stdout == saving
    assert cli("compact", "p.evo", "--from", 2, "--to", 3, "-o", "c.evo").stdout == saving
    assert cli("export", "c.evo").stdout == cli("export", "p.evo").stdout
    assert "exists" in cli("compact", "p.evo", "--by", "day", "-o", "p.evo", status=2).stderr
    assert "choose a period" in cli("compact", "p.evo", status=2).stderr

import csv
from datetime import date

import openpyxl
import pytest

from evostudio import Project
from evostudio.evolution.graph import Evolution
from evostudio.ontology.search import resolve
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store
from evostudio.time.days import parse_day
from tests.turtle import EX, ex, when

CONCEPTS = """id,label,start,end,part_of,Head count
01,Évry,1900,1950-06-15,land,007
b/2 x,Bourg,1950-06-15,,land,
land,Land,1920,,,
"""
EVENTS = "from,to,term,date,weight\n01,b/2 x,join,1950-06-15,2.5\n"


@pytest.fixture
def load(cli, tmp_path):
    def load(concepts=CONCEPTS, events=EVENTS, *options, to="p.evo", status=0, encoding="utf-8"):
        (tmp_path / "c.csv").write_bytes(concepts.encode(encoding))
        (tmp_path / "e.csv").write_bytes(events.encode(encoding))
        tables = "--concepts", "c.csv", "--events", "e.csv"
        return cli("import-evolution", to, *tables, "--base", EX, *options, status=status)

    return load


def content(path):
    with Store(path) as store:
        return dict(Snapshot(store).recorded())


def test_what_the_tables_become(load, tmp_path):
    load()
    found, life = content(tmp_path / "p.evo"), when("[1900, 1950-06-15)")
    assert {t[1:]: valid for t, valid in found.items() if t[0] == ex("01")} == {
        ("<urn:evostudio:lifespan>", '"declared"'): life,
        ("<http://www.w3.org/2000/01/rdf-schema#label>", '"Évry"'): life,
        (ex("Head%20count"), '"007"'): life,
        ("<urn:evostudio:partOf>", ex("land")): when("[1920, 1950-06-15)"),
        ("<urn:evostudio:join;on=1950-06-15;weight=2.5>", ex("b%2F2%20x")): when("ALWAYS"),
    }
    with Store(tmp_path / "p.evo") as store:
        assert resolve(Snapshot(store), "Head count") == ex("Head%20count")
    assert "Nothing changed" in load().stderr


def test_corrected_dates_take_their_statements_along(load, tmp_path):
    load()
    for project in ("p.evo", "q.evo"):
        load(CONCEPTS.replace("1900", "1930"), to=project)
    assert content(tmp_path / "p.evo") == content(tmp_path / "q.evo")


def test_a_french_spreadsheet_with_its_own_headers(load, tmp_path):
    load()
    concepts = "Communes;;\n\n" + CONCEPTS.replace(",", ";").replace("id;label", "Code;Nom")
    events = "FROM;To;Term;Date;Weight\r\n;;;;\r\n01;b/2 x;Join;15 juin 1950;2,5\r\n"
    mapping = "--column", "id=Code", "--column", "label=nom"
    refused = load(concepts, events, *mapping, to="q.evo", encoding="cp1252", status=2)
    assert "c.csv, line 4: byte 0xC9" in refused.stderr
    load(concepts, events, *mapping, "--encoding", "cp1252", to="q.evo", encoding="cp1252")
    assert content(tmp_path / "q.evo") == content(tmp_path / "p.evo")


def test_one_workbook_with_both_tables(load, cli, tmp_path):
    load()
    book = openpyxl.Workbook()
    concepts, events = book.create_sheet("A"), book.create_sheet("B")
    for row in (
        ["Title"],
        ["ID", "Label", "Start", "End", "Part of", "Head count"],
        [1, "Évry", 1900, date(1950, 6, 15), "land", 7],
        ["b/2 x", "Bourg", date(1950, 6, 15)],
        ["land", "Land", 1920.0],
    ):
        concepts.append(row)
    concepts["A3"].number_format, concepts["F3"].number_format = "00", "000"
    concepts.merge_cells("E3:E4")
    events.append(["from", "to", "term", "date", "weight"])
    events.append(["01", "b/2 x", "join", date(1950, 6, 15), 2.5])
    book.save(tmp_path / "t.xlsx")
    command = "import-evolution", "q.evo", "--concepts", "t.xlsx", "--events", "t.xlsx"
    cli(*command, "--base", EX)
    assert content(tmp_path / "q.evo") == content(tmp_path / "p.evo")
    book.copy_worksheet(events)
    book.save(tmp_path / "t.xlsx")
    assert "several sheets fit (B, B Copy)" in cli(*command, status=2).stderr
    assert "Nothing changed" in cli(*command, "--sheet", "B").stderr
    events["E2"] = "=1+1"
    book.save(tmp_path / "t.xlsx")
    assert "sheet B, line 2: the formula in E2" in cli(*command, status=2).stderr


@pytest.mark.parametrize(
    ("concept", "event", "message"),
    [
        ("x,X,01/02/1990", "", "c.csv, line 5: “01/02/1990”"),
        ("x,X,1990,1980", "", "c.csv, line 5: the end 1980 is not after"),
        (",X", "", "c.csv, line 5: the cell for “id” is empty"),
        ("land,Other", "", "c.csv, line 5: the id land is on line 4 too"),
        ("Total,,,,,7", "", "c.csv, line 5: this looks like a row of totals"),
        ("1.23E+11,X", "", "c.csv, line 5: “1.23E+11”"),
        ("", "01,land,melts", "e.csv, line 3: the term “melts”"),
        ("", "01,land,,,0", "e.csv, line 3: the weight “0”"),
        ("", '01,land,,,"1,000"', "e.csv, line 3: the comma"),
        ("", "1,land", "e.csv, line 3: the concepts table has 01, not 1"),
        ("", "b/2 x,land\nland,01", "(lines 2, 3 and 4)"),
        ("", "land,land", "e.csv, line 3: a concept cannot evolve into itself"),
    ],
)
def test_a_bad_row_is_named_and_leaves_nothing(load, tmp_path, concept, event, message):
    assert message in load(CONCEPTS + concept, EVENTS + event, status=2).stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c.csv", "e.csv"]


def test_france(data, tmp_path):
    folder = data / "evolution" / "france"
    with Project.create(tmp_path / "p.evo") as project:
        project.import_evolution(concepts=folder / "concepts.csv", events=folder / "events.csv")
    with Store(tmp_path / "p.evo") as store, (folder / "events.csv").open() as events:
        evolution = Evolution(Snapshot(store))
        assert sum((parse_day("2000"),) in t for t in evolution.lifespans().values()) == 6048
        assert len(evolution.edges()) == len(list(csv.DictReader(events)))


def test_columns_that_nearly_name_a_role_get_a_note(cli, tmp_path):
    (tmp_path / "c.csv").write_text("ID,Name,Start date,Legend\n1,Upton,1990,x\n")
    notes = cli("import-evolution", "p.evo", "--concepts", "c.csv").stderr
    assert [word in notes for word in ("“Name”", "“Start date”", "Legend")] == [True, True, False]
    notes = cli("import-evolution", "q.evo", "--concepts", "c.csv", "--ignore", "Name").stderr
    assert [word in notes for word in ("“Name”", "“Start date”")] == [False, True]


def test_columns_of_the_events_that_are_not_loaded_get_a_note(load):
    events = "from,to,Type,Year,Empty\n01,land,merge,1950,\n"
    assert "“Type” and “Year”. If one is the term or date" in load(CONCEPTS, events).stderr
    options = "--column", "term=Type", "--ignore", "Year"
    assert load(CONCEPTS, events, *options, to="q.evo").stderr == ""

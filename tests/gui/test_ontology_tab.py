import shutil

from PySide6.QtCore import QPoint

from evostudio import Project
from evostudio.gui import forms
from evostudio.time.days import parse_day
from tests.turtle import ex, shape


def cells(view):
    items = map(view.topLevelItem, range(view.topLevelItemCount()))
    return {item.text(0): item.text(1) for item in items}


def show(user, page):
    user.press("Ctrl+5")
    lists = user.work.ontology.lists
    user.click(lists.tabBar(), lists.tabBar().tabRect(lists.indexOf(page)).center())


def test_imports_show_read_only_and_an_unresolved_one_is_located(
    newcomer, inputs, tmp_path, write, monkeypatch
):
    user, folder = newcomer, shutil.copytree(inputs / "imports-offline", tmp_path / "yard")
    user.open(folder / "main.ttl")
    user.qtbot.waitUntil(lambda: user.session.imports.current is not None)
    assert len(list(user.session.view.snapshot.triples())) == 7
    assert user.window.summary.text().startswith("5 triples")
    user.find("Hull")
    [row] = [row for row in user.page.list.statement_rows() if row.text(1) == "Class"]
    assert user.session.view.imported(row.statement.triple) == "http://example.org/parts"
    user.click_row(user.page.list, row, 0)
    user.press("Del")
    assert user.session.head == 1
    imports = user.work.ontology.imports
    show(user, imports)
    assert cells(imports.list)["http://example.org/absent"].startswith("Unresolved")
    file = write(
        "absent.ttl", '<http://example.org/parts#Hull> rdfs:subClassOf :X . :X rdfs:label "shell" .'
    )
    monkeypatch.setattr(forms, "choose_file", lambda *_: file)
    user.click_row(imports.list, imports.list.topLevelItem(0))
    user.click("Choose its file…")
    user.qtbot.waitUntil(lambda: "2 triples from absent.ttl" in cells(imports.list).values())
    user.find("Barge")
    assert user.shown() == ["shell", "shell/Hull", "shell/Hull/Barge"]


def test_an_import_is_added_and_removed(user):
    imports = user.work.ontology.imports
    show(user, imports)
    user.click("Add import…")
    user.type("urn:other")
    user.press("Return")
    user.qtbot.waitUntil(lambda: list(cells(imports.list)) == ["urn:other"])
    user.click_row(imports.list, imports.list.topLevelItem(0))
    user.click("Remove")
    assert cells(imports.list) == {}


def test_prefixes_are_edited(user):
    prefixes = user.work.ontology.prefixes
    show(user, prefixes)
    user.click_row(prefixes.list, prefixes.list.topLevelItem(0))
    user.click("Change…")
    user.type("v")
    user.press("Return")
    assert cells(prefixes.list)["v:"] == "http://example.org/vehicles#"
    assert ":" not in cells(prefixes.list)


def test_a_click_on_the_counts_moves_the_date(user):
    user.press("Ctrl+5")
    chart = user.work.ontology.counts
    user.qtbot.waitUntil(lambda: bool(chart.series))
    user.click(chart, QPoint(round(chart.axis.x(parse_day("2013-06"))), 40))
    assert "release 1.0" in user.window.summary.text()
    assert chart.accessibleDescription().startswith(
        f"{len(user.session.view.snapshot)} triples, 15 classes"
    )


def test_back_and_forward(user):
    for name in ("truck", "ferry", "tram"):
        user.find(name)
    seen = []
    for key in ("Alt+Left", "Alt+Left", "Alt+Right"):
        user.press(key)
        seen.append(user.page.title.text())
    assert seen == ["ferry", "truck", "ferry"]
    user.find("bus")
    assert not user.window.commands["forward"].isEnabled()


def test_the_label_language_is_chosen_and_remembered(newcomer, write, start, tmp_path):
    newcomer.open(write("a.ttl", ':A a owl:Class ; rdfs:label "dog"@en, "Hund"@de .'))
    newcomer.press("Alt+V", "G")
    newcomer.choose(newcomer.form.language, "de")
    newcomer.click("Use")
    assert newcomer.shown() == ["Hund"]
    again = start()
    again.open(tmp_path / "a.evo")
    assert again.shown() == ["Hund"]


def test_a_counter_is_chosen_once_and_then_counts_on(user):
    for name in ("one", "two"):
        user.press("Ctrl+E")
        if name == "one":
            user.choose(user.form.minting, "counter")
            user.fill(user.form.address, "http://example.org/obo/V_000500")
        user.fill(user.form.name, name)
        user.press("Return")
    assert user.session.entity == ex("obo/V_000501")


def test_a_thesaurus_opens_as_a_tree_and_grows(newcomer, write, tmp_path):
    text = (
        ":S a skos:ConceptScheme ; skos:hasTopConcept :A . :B skos:broader :A ; skos:inScheme :S ."
    )
    newcomer.open(write("a.ttl", text))
    assert newcomer.tree.accessibleName() == "Concepts"
    newcomer.find("B")
    newcomer.press("Ctrl+E")
    newcomer.type("c")
    newcomer.press("Return")
    assert newcomer.shown() == ["S", "S/A", "S/A/B", "S/A/B/c"]
    with Project(tmp_path / "a.evo") as project:
        project.export(tmp_path / "out.ttl")
    made = ':C a skos:Concept ; skos:prefLabel "c"@en ; skos:broader :B ; skos:inScheme :S .'
    assert shape(tmp_path / "out.ttl") == shape(text + made)


def test_the_ontology_gets_another_iri_and_an_annotation(user):
    user.press("Ctrl+5")
    header = user.work.ontology.header
    assert header.address.text().endswith("vehicles/2024-01-22")
    user.click("Change IRI…")
    user.fill(user.form.address, "http://example.org/transport")
    user.fill(user.form.version, "")
    user.press("Return")
    assert (header.title.text(), header.address.text()) == (
        "Vehicles",
        "http://example.org/transport",
    )
    user.click_link(header.list, header.list.topLevelItem(0), 0, "add:")
    user.type("Ours")
    user.press("Ctrl+Return")
    assert [row.text(1) for row in header.list.statement_rows()] == ["Vehicles", "Ours", "5.0"]
    user.go_to("2025")
    assert header.address.text().startswith("http://example.org/vehicles\n")

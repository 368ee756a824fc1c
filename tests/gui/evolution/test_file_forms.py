from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QLabel

from evostudio import Project
from evostudio.changes.operations import additions
from evostudio.evolution.graph import Evolution
from evostudio.gui.evolution.discovery_form import SOURCE, DiscoveryForm
from evostudio.gui.evolution.export_form import EvolutionExportForm
from evostudio.gui.evolution.table_form import TableForm
from evostudio.rdf.vocabulary import term
from evostudio.store.snapshot import Snapshot
from tests.turtle import ex


def test_mapping_tables_into_a_new_project(newcomer, tmp_path):
    user, loaded, files = newcomer, [], [tmp_path / "links.csv", tmp_path / "towns.csv"]
    files[0].write_text("from,to\na,b\n")
    files[1].write_bytes("Towns\nCode;Nom;Start\na;Évry;01/02/1990\nb;Bourg;\n".encode("cp1252"))
    form = TableForm(user.window, None, loaded.append, files)
    form.open()
    user.qtbot.waitUntil(lambda: "not UTF-8" in form.problem.text())
    user.choose(form.encoding, "Western European (Windows)")
    assert form.concepts.preview.item(0, 1).text() == "Évry"
    user.choose(form.concepts.roles["id"], "Code")
    user.choose(form.concepts.roles["label"], "Nom")
    user.click("Import")
    assert "towns.csv, line 3" in form.problem.text()
    assert not list(tmp_path.glob("*.evo"))
    user.choose(form.dates, "Day first")
    user.click("Import")
    with Project(*loaded) as project:
        assert project.lifespan("Évry") == "FROM 1990-02-01"
        assert project.evolution_graph().number_of_edges() == 1


def test_deciding_on_proposals_then_exporting(user, tmp_path):
    stated = [(ex(f"old{n}"), term("dct:isReplacedBy"), ex(f"new{n}")) for n in range(3)]
    user.session.apply(lambda _: additions(stated), "Replace")
    form = DiscoveryForm(user.window, user.session)
    form.open()
    user.qtbot.waitUntil(lambda: form.model.rowCount() >= 3)
    user.fill(form.filter, "example.org/old")
    box = form.list.visualRect(form.model.index(0, 0))
    user.click(form.list.viewport(), QPoint(box.left() + 10, box.center().y()))
    user.click("Reject ticked")
    user.click(form.list.viewport(), form.list.visualRect(form.model.index(0, SOURCE)).center())
    assert user.session.entity == ex("old1")
    user.click("Tick all listed")
    user.click("Accept ticked")
    edges = Evolution(Snapshot(user.session.store)).edges()
    assert [edge.source for edge in edges] == [ex("old1"), ex("old2")]
    user.click(form.show_rejected)
    assert [line.cells[SOURCE] for line in form.model.lines] == ["old0"]
    user.click("Close")

    form = EvolutionExportForm(user.window, user.session, ex("old1"))
    form.open()
    user.fill(form.target.edit, str(tmp_path / "missing" / "g.csv"))
    user.click("Export")
    assert "cannot be written" in form.problem.text()
    user.fill(form.target.edit, str(tmp_path / "g.csv"))
    user.click("Export")
    assert (tmp_path / "g-events.csv").read_text("utf-8").count("becomes") == 1
    assert any("leave out 1 statement" in each.text() for each in user.form.findChildren(QLabel))

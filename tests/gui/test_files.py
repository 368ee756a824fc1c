import threading

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from evostudio import Project
from evostudio.gui import forms, importing
from evostudio.gui.tasks import Task
from tests.gui.user import LEFT
from tests.turtle import shape


def test_a_folder_is_imported_with_proposed_and_corrected_dates(newcomer, write, monkeypatch):
    write("a.ttl", "<urn:o> a owl:Ontology ; owl:versionIRI <http://x.org/2019-04-01/o> .")
    write("b-2020-05-06.ttl", ":B a owl:Class .")
    folder = write("c.ttl", ":C a owl:Class .").parent
    monkeypatch.setattr(forms, "choose_folder", lambda *_: folder)
    newcomer.click(newcomer.window.welcome.buttons["folder"])
    table = newcomer.form.table
    assert [table.item(row, 1).text() for row in range(3)] == ["2019-04-01", "2020-05-06", ""]
    newcomer.click("Import")
    assert "c.ttl: type the date" in newcomer.form.problem.text()
    newcomer.click(table.viewport(), table.visualItemRect(table.item(2, 1)).center())
    newcomer.type("2021")
    newcomer.click("Import")
    assert newcomer.shown() == ["C"]
    newcomer.go_to("2020-12")
    assert newcomer.shown() == ["B"]


def test_a_broken_file_names_its_line_and_changes_nothing(user, write):
    user.drop(user.window, [write("bad.ttl", "\n:a :b .")])
    assert "bad.ttl, line 2" in user.work.problem.text()
    assert user.session.store.log.head() == 5


def test_a_file_that_is_no_project_is_refused(newcomer, write):
    newcomer.drop(newcomer.window, [write("fake.evo", "")])
    assert "is not an EvoStudio project" in newcomer.window.welcome.problem.text()


def test_cancelling_an_import_leaves_no_project(newcomer, write, monkeypatch, qtbot, tmp_path):
    real, pressed = importing.import_files, threading.Event()

    def slow(store, sources, options, progress):
        def report(fraction, step):
            progress(fraction, step)
            if fraction > 0.5:
                pressed.wait(30)

        return real(store, sources, options, report)

    monkeypatch.setattr(importing, "import_files", slow)
    newcomer.drop(newcomer.window, [write("a.ttl", ":A a owl:Class .")])
    QTest.mouseClick(newcomer.form.ok, LEFT)
    task = QApplication.activeModalWidget()
    assert isinstance(task, Task)
    qtbot.waitUntil(lambda: task.bar.value() > 500)
    QTest.mouseClick(task.cancel, LEFT)
    pressed.set()
    assert "Cancelled" in newcomer.form.problem.text()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.ttl", "home"]


def test_an_import_over_edits_asks_first(user, write):
    user.find("bus")
    user.press("Ctrl+E")
    user.type("coach")
    user.press("Return")
    user.open(write("next.ttl", ":Z a owl:Class ."))
    assert '"coach"' in user.form.details.toPlainText()
    user.click("Keep my edits")
    assert user.form is None
    assert {"Z", "bus/coach"} <= set(user.shown())


def test_the_viewed_snapshot_is_exported(user, tmp_path):
    user.go_to("2016")
    for answer in (None, "Replace"):
        user.press("Ctrl+Shift+S")
        user.fill(user.form.target.edit, str(tmp_path / "out.owl"))
        user.press("Return")
        if answer:
            user.click(answer)
    assert (tmp_path / "out.owl").read_text().startswith("<?xml")
    with Project(user.session.store.path) as project:
        project.export(tmp_path / "expected.nt", tag="2.0")
    assert shape(tmp_path / "out.owl") == shape(tmp_path / "expected.nt")


def test_a_large_import_is_undone_in_the_background(newcomer, write):
    newcomer.open(write("a.ttl", "".join(f":c{n} a owl:Class ." for n in range(2500))))
    newcomer.press("Ctrl+Z")
    assert newcomer.window.summary.text().startswith("0 triples")

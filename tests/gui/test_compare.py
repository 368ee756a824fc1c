import json

import pytest
from PySide6.QtWidgets import QApplication

from evostudio.gui import forms
from evostudio.gui.change_list import TEXT, TICK
from evostudio.gui.compare import CompareView
from evostudio.gui.rich import HTML
from tests.turtle import ex, shape


@pytest.fixture
def view(user):
    view = CompareView(user.session)
    user.work.tabs.setCurrentIndex(user.work.tabs.addTab(view, "Compare"))
    yield view
    view.stop()


def rows(changes):
    return [changes.list.topLevelItem(i) for i in range(changes.list.topLevelItemCount())]


def shown(user, view):
    user.qtbot.waitUntil(lambda: not view.busy, timeout=30_000)
    return [row.text(TEXT) for row in rows(view.changes)]


def test_it_starts_at_the_previous_release_and_drops_stale_results(user, view):
    assert shown(user, view)
    assert view.summary.text().startswith("Changes from 4.0 to")
    view.compare("1.0", "5.0")
    view.compare("2.0", "2.0")
    assert shown(user, view) == []
    assert view.summary.text() == "Changes from 2.0 to 2.0: No changes."
    user.fill(view.old, "soon")
    user.press("Return")
    shown(user, view)
    assert "is not a tag" in view.problem.text()
    assert not view.save.isEnabled()


def test_filters_and_links(user, view):
    view.compare("@0", "5.0")
    everything = shown(user, view)
    user.choose(view.changes.kind, "Created")
    user.fill(view.changes.filter, "vehicles#bicycle")
    assert 0 < len(shown(user, view)) < len(everything)
    with user.qtbot.waitSignal(view.entity_opened):
        user.click_link(view.changes.list, rows(view.changes)[0], TEXT, "#Bicycle")
    assert user.session.entity == "<http://example.org/vehicles#Bicycle>"


def test_files_with_thousands_of_changes_load_as_scrolled(user, view, write, monkeypatch, tmp_path):
    text = "".join(f":c{n} a owl:Class . " for n in range(3000))
    for box, path in ((view.old, write("a.ttl", "")), (view.new, write("b.ttl", text))):
        monkeypatch.setattr(forms, "choose_file", lambda *_, path=path: path)
        user.click(box.browse)
    first = len(shown(user, view))
    view.changes.list.setFocus()
    user.press("End")
    assert first < len(shown(user, view)) < 300
    monkeypatch.setattr(forms, "choose_target", lambda *_: tmp_path / "out.json")
    view.save.menu().actions()[2].trigger()
    user.settle()
    assert len(json.loads((tmp_path / "out.json").read_text())["changes"]) == 3000


def test_stopping_ends_the_work_for_good(view):
    view.compare("1.0", "5.0")
    assert view.busy
    view.stop()
    view.compare("2.0", "5.0")
    QApplication.processEvents()
    assert not view.busy


def test_only_the_accepted_changes_are_imported(newcomer, write):
    user = newcomer
    user.drop(user.window, [write("a.ttl", ":A a owl:Class . :B a owl:Class . :C a owl:Class .")])
    user.click("Review changes…")
    changes = user.form.changes
    user.click("Reject all listed")
    user.click_row(changes.list, rows(changes)[1], TICK)
    user.click_row(changes.list, rows(changes)[4], TEXT)
    user.press("Space")
    assert user.form.tally.text() == "2 changes accepted, 1 rejected"
    user.click("Import accepted changes")
    assert set(user.session.view.snapshot.triples()) == shape(":A a owl:Class . :C a owl:Class .")


def test_a_file_that_changed_during_the_review_is_refused(newcomer, write):
    newcomer.drop(newcomer.window, [write("a.ttl", f"{ex('A')} a owl:Class .")])
    newcomer.click("Review changes…")
    write("a.ttl", ":B a owl:Class .")
    newcomer.click("Import accepted changes")
    assert "review it again" in newcomer.form.problem.text()


def test_folded_rows_open_by_keyboard(newcomer, write):
    text = "".join(f':c{n} rdfs:label "c" ; :note "hidden" . ' for n in range(2))
    newcomer.drop(newcomer.window, [write("a.ttl", text)])
    newcomer.click("Review changes…")
    changes = newcomer.form.changes
    assert "hidden" not in rows(changes)[1].data(TEXT, HTML)
    newcomer.click_row(changes.list, rows(changes)[0], TEXT)
    newcomer.press("Down", "Return")
    assert "hidden" in rows(newcomer.form.changes)[1].data(TEXT, HTML)


def test_a_review_shows_the_edits_of_later_dates(newcomer, write):
    newcomer.open(write("a-2010-01-01.ttl", ":A a owl:Class ."))
    newcomer.go_to("2020")
    newcomer.press("Ctrl+E")
    newcomer.type("Tug")
    newcomer.press("Return")
    newcomer.drop(newcomer.window, [write("a-2015-01-01.ttl", ":B a owl:Class .")])
    newcomer.click("Review changes…")
    assert "Tug rdf:type owl:Class FROM 2020" in newcomer.form.displaced.toPlainText().replace(
        ">", ""
    )

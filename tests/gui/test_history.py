import pytest
from PySide6.QtCore import Qt
from rdflib import RDFS, Literal, URIRef

from evostudio import Project
from evostudio.gui import forms
from evostudio.gui.history.commit_list import MESSAGE, PAGE, TAGS
from evostudio.gui.statements import ADDED


@pytest.fixture
def log(user):
    user.press("Ctrl+2")
    return user.work.history.log


def listed(log):
    return [row.commit.number for row in log.commits.rows()]


def pick(user, log, number, **options):
    [row] = [row for row in log.commits.rows() if row.commit.number == number]
    user.click_row(log.commits.list, row, MESSAGE, **options)
    user.qtbot.waitUntil(lambda: not log.operations.busy)
    return row


def test_commits_are_filtered(user, log):
    assert listed(log) == [5, 4, 3, 2, 1]
    user.fill(log.commits.entity, "pedel")
    user.press("Return")
    assert listed(log) == [5, 3]
    assert all("pedelec" in row.text(1) for row in log.operations.raw.rows())
    user.fill(log.commits.text, "3.0")
    assert listed(log) == [3]
    user.fill(log.commits.until, "soon")
    user.press("Return")
    assert "is not a date" in log.commits.problem.text()
    user.fill(log.commits.until, "2001")
    user.press("Return")
    assert listed(log) == []


def test_scrolling_to_the_end_loads_more_commits(user):
    with Project(user.session.store.path) as project, project._store.transaction():
        for number in range(PAGE + 20):
            project.edit(add=[(URIRef("urn:x"), RDFS.label, Literal(number))])
    user.session.reload()
    user.press("Ctrl+2")
    log = user.work.history.log
    assert len(listed(log)) == PAGE
    user.click_row(log.commits.list, log.commits.rows()[0])
    user.press("End")
    assert len(listed(log)) == PAGE + 25
    user.choose(log.commits.author, "example")
    assert listed(log) == [5, 4, 3, 2, 1]


def test_a_range_shows_raw_and_reduced_and_is_saved(user, log, monkeypatch, tmp_path):
    user.press("Ctrl+Z")
    size = len(user.session.store.log.operations(5))
    pick(user, log, 6)
    pick(user, log, 5, modifiers=Qt.KeyboardModifier.ShiftModifier)
    view = log.operations
    assert view.raw_title.text() == f"{2 * size} operations in commits 5 to 6"
    assert view.reduced_title.text() == f"{size} when reduced"
    monkeypatch.setattr(forms, "choose_target", lambda *_: tmp_path / "out.rdfp")
    user.click(view.save_reduced)
    lines = (tmp_path / "out.rdfp").read_text().splitlines()
    assert sum(line.startswith(("A ", "D ")) for line in lines) == size
    user.click(view.net)
    user.qtbot.waitUntil(lambda: view.reduced_title.text() == "0 when reduced")


def test_a_revert_lists_later_commits_and_asks(user, log):
    pick(user, log, 4)
    user.click("Revert commit")
    assert "vehicles-5.0" in user.form.details.toPlainText()
    user.click("Revert anyway")
    assert "(taken back)" in pick(user, log, 4).text(MESSAGE)
    user.go_to("2022")
    assert "release 3.0" in user.window.summary.text()


def test_a_single_change_is_reverted(user, log):
    pick(user, log, 5)
    [row] = [row for row in log.operations.raw.rows() if "deprecated" in row.text(1)]
    user.click_row(log.operations.raw, row, 2)
    user.click("Revert operation")
    assert row_counts(user) == (0, 1)


def row_counts(user):
    commit = user.session.store.log.get(user.session.head)
    return commit.added, commit.removed


def test_a_version_is_tagged_viewed_and_restored(user, log):
    pick(user, log, 2)
    user.click("Tag")
    user.type("R&D")
    user.press("Return")
    assert pick(user, log, 2).text(TAGS) == "2.0, R&D"
    user.click("Remove tag")
    assert pick(user, log, 2).text(TAGS) == "2.0"
    user.click("View")
    assert (user.session.as_of, user.work.time_bar.rows[0].date.text()) == (2, "2015-06-15")
    user.click("Restore this version…")
    user.click("Restore")
    user.click("Today")
    user.find("hover")
    assert user.session.editable
    assert user.tree.currentItem().text(0) == "hovercraft"


def test_an_entity_has_its_history_and_each_statement_its_author(user):
    user.find("truck")
    assert user.statement("truck").text(ADDED).startswith("example\n")
    assert "commit 3" in user.statement("truck").toolTip(ADDED)
    page = user.page.list
    rows = [page.topLevelItem(index) for index in range(page.topLevelItemCount())]
    third, first = (row for row in rows if row.text(0).startswith("Import"))
    assert "commit 1" in first.text(0)
    user.click_link(page, third, 0, "commit:3")
    log = user.work.history.log
    assert listed(log) == [3, 1]
    assert sorted((row.text(0), row.text(1)) for row in log.operations.raw.rows()) == [
        ("added", "truck altLabel “lorry”"),
        ("added", "truck label “truck”"),
        ("deleted", "truck label “lorry”"),
    ]


def test_a_commit_is_explained_in_words(user, log):
    pick(user, log, 3)
    user.click("Changes in words")
    assert user.work.history.currentWidget() is user.work.history.comparison


def test_restoring_says_that_it_reverts_the_later_imports(user, log):
    pick(user, log, 2)
    user.click("Restore")
    assert "reverts 3 later imports" in user.form.hint.text()
    user.choose(user.form.what, "snapshot")
    assert "Undo takes it back" in user.form.hint.text()

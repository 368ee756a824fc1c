import json

import pytest
from PySide6.QtCore import QProcess
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from evostudio import Project
from evostudio.gui import forms
from tests.gui.user import LEFT, NO_KEYS

PATENTS = "$x(isHolder:$y) :- $x(name:'AT&T Labs Inc.', isHolder:$y)"
ENDLESS = (
    "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p . ?q ?r ?s }"
)


@pytest.fixture
def asker(newcomer, tmp_path):
    Project.create(tmp_path / "att.evo", example="att").close()
    newcomer.open(tmp_path / "att.evo")
    newcomer.press("Ctrl+4")
    return newcomer, newcomer.work.query


def start(user, tab, text):
    tab.editor.setFocus()
    QApplication.clipboard().setText(text)
    user.press("Ctrl+A", "Ctrl+V", "Ctrl+Return")


def answers(user, tab):
    user.qtbot.waitUntil(lambda: not tab.runner.running, timeout=60_000)
    model = tab.table.answers
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def from_menu(user, menu, text):
    [action] = [each for each in menu.actions() if each.text().replace("&", "").startswith(text)]
    if action.menu():
        action.menu().popup(menu.pos())
        return action.menu()
    QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(action).center())
    user.settle()
    return None


def opened(button):
    button.menu().popup(button.pos())
    return button.menu()


def test_answers_are_ranked_explained_compared_and_exported(
    asker, qtmodeltester, monkeypatch, tmp_path
):
    user, tab = asker
    start(user, tab, PATENTS)
    rows = answers(user, tab)
    assert [row[0] for row in rows] == ["0", "2", "3", "3"]
    assert rows[1][2:] == ["ASR", "1984-01-01 until 1996-01-01"]
    qtmodeltester.check(tab.table.answers)
    user.click(tab.table.viewport(), tab.table.visualRect(tab.table.answers.index(1, 0)).center())
    explanation = tab.explanation.text.toPlainText()
    assert "AT&T Bell Labs isHolder ASR" in explanation
    assert "AT&T Labs 1996–2005 joins into AT&T Labs Inc." in explanation
    assert "Labs 1984–1996 + AT&T Labs 1996–2005 + AT&T Labs Inc." in explanation
    assert len(tab.explanation.canvas.concepts) == 9
    monkeypatch.setattr(forms, "choose_target", lambda *_: tmp_path / "out.json")
    user.click("Export…")
    with Project(tmp_path / "att.evo") as project:
        expected = project.query(PATENTS).render("json")
    assert json.loads((tmp_path / "out.json").read_text()) == json.loads(expected)
    user.click(tab.plain)
    assert len(answers(user, tab)) == 1
    assert tab.status.text().startswith("1 answer without evolution, against 4 with evolution")


def test_typing_completes_and_underlines(asker, qtbot):
    user, tab = asker
    user.type("self::Telc\t / backw\t / nxt")
    assert tab.editor.text() == "self::`Telcordia` / backward / nxt"
    qtbot.waitUntil(lambda: bool(tab.editor.extraSelections()), timeout=60_000)
    assert [mark.cursor.selectedText() for mark in tab.editor.extraSelections()] == ["nxt"]
    assert tab.problem.text()
    user.press("Backspace", "Backspace")
    user.type("ext::ex:na\t")
    assert tab.editor.text().endswith("next::ex:name")
    user.press("Ctrl+Return")
    assert [row[2] for row in answers(user, tab)] == ["Bellcore"]
    assert not tab.problem.text()
    colours = {
        each.format.foreground().color().name()
        for each in tab.editor.document().begin().layout().formats()
    }
    assert len(colours) == 2


def test_queries_are_saved_in_the_project_and_recent_ones_remembered(asker):
    user, tab = asker
    from_menu(user, opened(tab.saved), "What became of")
    assert len(answers(user, tab)) == 8
    start(user, tab, "self::Bellcore")
    from_menu(user, opened(tab.saved), "Save this query")
    user.type("Mine")
    user.press("Return")
    with Project(user.session.store.path) as project:
        assert project.saved_queries()["Mine"] == "self::Bellcore"
    from_menu(user, opened(tab.recent), "Select ?later")
    assert "forward*" in tab.editor.text()


def test_an_entitys_menu_writes_the_query(asker):
    user, tab = asker
    user.go_to("2000")
    user.find("Telcordia")
    user.tree.customContextMenuRequested.emit(
        user.cell(user.tree, user.tree.currentItem(), 0).center()
    )
    from_menu(user, from_menu(user, QApplication.activePopupWidget(), "Ask"), "Its ancestors")
    assert answers(user, tab) == [
        ["1", "Bellcore", "1984-01-01 until 1999-01-01"],
        ["2", "Bell Telephone Laboratories", "1925-01-01 until 1984-01-01"],
    ]
    user.click(tab.dated)
    assert len(answers(user, tab)) == 2
    assert "Over all dates" in tab.status.text()


def test_times_show_though_the_first_answer_has_none(asker):
    user, tab = asker
    start(user, tab, "Select ?x (?x, self::ex:e4 | self::ex:e6, ?x) AND (ex:e3, self, ?y)")
    assert [row[2] for row in answers(user, tab)] == ["", "1984-01-01 until 1996-01-01"]


def test_a_name_with_an_apostrophe_is_underlined_whole(asker):
    user, tab = asker
    start(user, tab, "self::L'Oudon/next")
    answers(user, tab)
    user.qtbot.waitUntil(lambda: bool(tab.editor.extraSelections()), timeout=60_000)
    assert [mark.cursor.selectedText() for mark in tab.editor.extraSelections()] == ["L'Oudon"]


def test_statements_are_previewed_before_they_commit(asker):
    user, tab = asker
    start(user, tab, "becomes(ex:e8, ex:nokia) ON 2016")
    answers(user, tab)
    assert "ex:nokia" in tab.preview.lines.toPlainText()
    assert user.session.store.log.head() == 2
    user.click("Commit")
    assert user.session.head == 3


def test_editing_goes_on_during_a_query_and_cancel_ends_its_process(asker):
    user, tab = asker
    start(user, tab, ENDLESS)
    process = tab.runner.process
    user.press("Ctrl+1", "Ctrl+E")
    user.type("Nokia")
    user.press("Return", "Ctrl+4")
    assert user.session.head == 3
    assert tab.runner.running
    QTest.mouseClick(tab.halt, LEFT)
    assert process.state() == QProcess.ProcessState.NotRunning
    assert tab.status.text().startswith("Cancelled")


def test_rows_and_progress_stream_from_the_commit_that_was_asked(asker):
    user, tab = asker
    replies = []
    tab.runner.replied.connect(replies.append)
    tab.ask(PATENTS)
    # The request leaves only when events are next handled, so the worker starts after this edit.
    with Project(user.session.store.path) as project:
        project.run("DELETE { ?s ex:isHolder 'ASR' }")
        assert len(project.query(PATENTS).rows) == 3
    assert len(answers(user, tab)) == 4
    assert tab.status.text().endswith("as of commit 2.")
    early = [reply for reply in replies if not reply.final]
    assert early[0].step
    assert any(reply.rows for reply in early)


def test_a_dead_worker_is_reported_and_replaced(asker):
    user, tab = asker
    start(user, tab, ENDLESS)
    tab.runner.process.kill()
    assert answers(user, tab) == []
    assert "worker stopped" in tab.problem.text()
    start(user, tab, PATENTS)
    assert len(answers(user, tab)) == 4


def test_nothing_runs_on_after_the_window(asker):
    user, tab = asker
    start(user, tab, ENDLESS)
    process = tab.runner.process
    process.closeWriteChannel()  # All that the worker sees of a crash.
    assert process.waitForFinished(60_000)
    start(user, tab, ENDLESS)
    process = tab.runner.process
    user.window.close()
    assert process.state() == QProcess.ProcessState.NotRunning

from PySide6.QtCore import QPoint
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from evostudio import Project
from evostudio.gui import theme
from evostudio.gui.rich import HTML
from evostudio.gui.statements import VALUE
from evostudio.gui.tree import PAGE
from evostudio.time.days import parse_day
from tests.gui.user import LEFT, NO_KEYS


def test_dragging_the_slider_keeps_selection_and_expansion(user):
    user.find("bicycle")
    assert "vehicle/road vehicle/light vehicle/bicycle" in user.shown()
    slider = user.work.time_bar.rows[0].slider
    start, end = (QPoint(round(slider.axis.x(parse_day(d))), 13) for d in ("2025", "2015-06-17"))
    QTest.mousePress(slider, LEFT, NO_KEYS, start)
    QTest.mouseMove(slider, end)
    QTest.mouseRelease(slider, LEFT, NO_KEYS, end)
    assert user.work.time_bar.rows[0].date.text() == "2015-06-15"  # It snaps to the release.
    assert "release 2.0" in user.window.summary.text()
    assert "vehicle/road vehicle/lorry" in user.shown()
    assert user.tree.currentItem().text(0) == "bicycle"
    assert user.statements()["subclass of", "road vehicle"] == "2012-03-01 until 2021-04-12"


def test_keys_step_through_the_releases(user):
    bar = user.work.time_bar.rows[0]
    bar.slider.setFocus()
    dates = []
    for key in ("Home", "Right", "Shift+Left", "Ctrl+]", "Ctrl+["):
        user.press(key)
        dates.append(bar.date.text())
    assert dates == ["2012-03-01", "2015-06-15", "2015-06-14", "2015-06-15", "2012-03-01"]


def test_a_typed_date_may_be_a_tag_and_a_bad_one_is_explained(user):
    user.go_to("3.0")
    user.go_to("next week")
    assert "is not a date" in user.work.problem.text()
    assert user.work.time_bar.rows[0].date.text() == "2018-09-03"


def test_marks_compare_with_the_previous_release(user):
    user.go_to("2022")
    user.find("moped")
    marks = {name: user.tree.badges(user.row(name)) for name in ("light vehicle", "moped", "bus")}
    assert marks == {"light vehicle": ["new"], "moped": ["changed"], "bus": []}


def test_a_past_commit_is_read_only_and_says_so(user):
    user.find("truck")
    user.choose(user.work.time_bar.as_of, "vehicles-2.0")
    assert user.page.title.text() == "lorry"
    assert "read-only" in user.work.past.text()
    user.press("Ctrl+E")
    assert user.form is None
    user.fill(user.work.time_bar.as_of, "3")
    user.press("Return")
    assert (user.session.as_of, user.page.title.text()) == (3, "truck")
    user.click("Back to the latest")
    assert user.window.commands["child"].isEnabled()


def test_search_finds_synonyms_and_switches_the_tree(user):
    user.find("automob")
    assert user.page.title.text() == "car"
    user.find("harbour")
    assert user.tree.accessibleName() == "Individuals"
    assert user.tree.currentItem().text(0) == "harbour ferry"


def test_an_entity_of_other_dates_is_found_and_visited(user):
    user.find("hover")
    assert "does not exist" in user.page.absent.text()
    user.click("Go to a date when it exists")
    assert user.tree.currentItem().text(0) == "hovercraft"


def test_names_are_links_and_other_dates_can_be_shown(user):
    user.find("truck")
    assert ("label", "lorry") not in user.statements()
    user.click(user.page.other_dates)
    assert user.statements()["label", "lorry"] == "2012-03-01 until 2018-09-03"
    user.click_link(user.page.list, user.statement("road vehicle"), VALUE, "RoadVehicle")
    assert user.tree.currentItem().text(0) == user.page.title.text() == "road vehicle"


def test_a_long_level_is_paged_and_a_find_beyond_the_page_shows(newcomer, write):
    newcomer.open(write("a.ttl", "".join(f":c{n:04} a owl:Class ." for n in range(500))))
    tree = newcomer.tree
    assert len(tree.rows) == PAGE
    newcomer.find("c0499")
    assert tree.currentItem().text(0) == "c0499"
    newcomer.click_row(tree, tree.topLevelItem(tree.topLevelItemCount() - 1))
    assert len(tree.rows) == tree.topLevelItemCount() == 500


def test_expanding_all_of_a_cycle_ends(newcomer, write):
    newcomer.open(write("a.ttl", ":A rdfs:subClassOf :B . :B rdfs:subClassOf :A ."))
    newcomer.click_row(newcomer.tree, newcomer.row("A"))
    newcomer.press("*", "Down", "*", "Down", "*")
    assert newcomer.shown() == ["A", "A/B", "A/B/A"]
    assert newcomer.tree.badges(newcomer.row("B")) == ["cycle"]


def test_the_view_follows_a_move_to_https(newcomer, write):
    text = "<%s://x.org/B> rdfs:subClassOf <%s://x.org/A> ."
    old = write("o-2010-01-01.ttl", text % ("http", "http"))
    write("o-2020-01-01.ttl", text % ("https", "https"))
    newcomer.open(old.parent)
    newcomer.find("B")
    newcomer.go_to("2015")
    assert newcomer.tree.current == ("<http://x.org/A>", "<http://x.org/B>")


def test_markup_in_a_label_stays_text(newcomer, write):
    text = "<b>R&amp;D</b> <img src=x>"
    newcomer.open(write("a.ttl", f':A a owl:Class ; rdfs:label "{text}" .'))
    newcomer.click_row(newcomer.tree, newcomer.row(text))
    for html in (newcomer.statement(text).data(VALUE, HTML), newcomer.row(text).toolTip(0)):
        document = QTextDocument()
        document.setHtml(html)
        assert document.toPlainText().startswith(text)


def test_outside_commits_are_picked_up(user, qtbot):
    with Project(user.session.store.path) as project:
        project.undo()
    qtbot.waitUntil(lambda: "release 4.0" in user.window.summary.text())


def test_the_theme_is_remembered(user, start):
    user.press("Alt+V", "D")
    assert theme.colours() is theme.DARK
    theme.apply("light")
    start()
    assert theme.colours() is theme.DARK

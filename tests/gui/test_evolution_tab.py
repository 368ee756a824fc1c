import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from evostudio import Project
from evostudio.evolution.events import events_of
from evostudio.evolution.graph import Evolution
from evostudio.gui.statements import VALUE
from evostudio.time.days import day_of
from tests.gui.user import LEFT, NO_KEYS
from tests.turtle import EX, ex

CONTROL = Qt.KeyboardModifier.ControlModifier
START = f"""PREFIX : <{EX}>
    INSERT DATA {{
        :Germany a :State ; rdfs:label "Germany" ; :capital :Berlin .
        :Berlin rdfs:label "Berlin" ; evo:partOf :Germany .
    }} VALID FROM 1871"""


@pytest.fixture
def historian(newcomer, tmp_path):
    def begin(script=START):
        with Project.create(tmp_path / "p.evo") as project:
            project.run(script)
        newcomer.open(tmp_path / "p.evo")
        newcomer.press("Ctrl+3")
        return newcomer, newcomer.work.evolution

    return begin


def pick(user, tab, name):
    user.fill(tab.concepts.filter, name)
    user.press("Return")


def click_on(user, tab, item, modifiers=NO_KEYS):
    user.click(tab.canvas.viewport(), tab.canvas.point_of(item), modifiers)


def drag(user, tab, start, end):
    viewport = tab.canvas.viewport()
    QTest.mousePress(viewport, LEFT, NO_KEYS, start)
    for point in ((start + end) / 2, end):
        QTest.mouseMove(viewport, point)
    QTest.mouseRelease(viewport, LEFT, NO_KEYS, end)
    user.settle()


def previewed(user, text):
    user.qtbot.waitUntil(lambda: text in user.form.preview.toPlainText())


def findings(user, tab):
    user.qtbot.waitUntil(lambda: tab.findings.findings is not None)
    return [row.problem.kind for row in tab.findings.rows()]


def events(user):
    found = events_of(Evolution(user.session.view.snapshot).edges())
    return {event.in_words(user.session.view.labels): event for event in found}


def test_germany_is_split_and_reunified(historian, tmp_path):
    user, tab = historian()
    pick(user, tab, "Germany")
    user.click(tab.terms.buttons["split"])
    user.type("West Germany\tEast Germany\t1949")
    previewed(user, "Germany exists 1871-01-01 until 1949-01-01")
    berlin = next(box for key, box in user.form.table.boxes.items() if key[0][0] == ex("Berlin"))
    user.choose(berlin, "East Germany")
    previewed(user, "Berlin · part of · East Germany")
    user.click("Record")
    click_on(user, tab, ex("WestGermany"))
    click_on(user, tab, ex("EastGermany"), CONTROL)
    user.click(tab.terms.buttons["join"])
    user.type("Germany\t1990-10-03")
    user.click(user.form.end_sources)
    previewed(user, "Creates Germany as :Germany_1990")
    user.click("Record")
    assert len(tab.canvas.concepts) == 4
    assert findings(user, tab) == []
    with Project(tmp_path / "p.evo") as project:
        assert len(project.log()) == 3
        assert project.lifespan(":EastGermany") == "[1949, 1990-10-03)"
        assert project.validity(":Berlin evo:partOf :EastGermany") == "[1949, 1990-10-03)"
        assert project.validity(":Berlin evo:partOf :Germany_1990") == "FROM 1990-10-03"
        assert project.validity(":Germany_1990 a :State") == "FROM 1990-10-03"
        assert project.validity(":WestGermany :capital :Berlin") == "NEVER"
    user.press("Ctrl+Z")
    assert list(events(user)) == ["Germany splits into East Germany and West Germany"]
    assert len(tab.canvas.concepts) == 3


def test_an_event_is_drawn_in_an_empty_project(historian):
    user, tab = historian("")
    user.click(tab.terms.buttons["becomes"])
    user.type("Siam\tThailand\t1939")
    user.press("Return")
    assert list(events(user)) == ["Siam becomes Thailand"]
    assert len(tab.canvas.concepts) == 2
    assert findings(user, tab) == []


def test_a_drag_between_concepts_offers_the_terms_and_a_cycle_is_explained(historian):
    user, tab = historian(START + "; split(:Germany, :A, :B, 1949)")
    for ends in (("A", "B"), ("B", "Germany")):
        drag(user, tab, *(tab.canvas.point_of(ex(name)) for name in ends))
        menu = QApplication.activePopupWidget()
        [merge] = [action for action in menu.actions() if action.text().startswith("merge")]
        QTest.mouseClick(menu, LEFT, NO_KEYS, menu.actionGeometry(merge).center())
        user.type("2000")
        user.press("Return")
    assert "cannot evolve into itself" in user.form.problem.text()
    assert "A merges into B" in events(user)


def test_an_event_is_changed_and_deleted(historian):
    user, tab = historian(START + "; becomes(:Germany, :Next) ON 1949")
    [event] = events(user).values()
    click_on(user, tab, event)
    user.press("Return")
    user.fill(user.form.weight, "3")
    user.press("Return")
    [event] = events(user).values()
    assert event.weight == 3
    click_on(user, tab, event)
    user.press("Del")
    assert events(user) == {}


def test_dragging_the_end_of_a_lifespan_takes_its_statements_along(historian):
    user, tab = historian(START + "; becomes(:Germany, :Next, 1949)")
    end = tab.canvas.point_of(ex("Germany"), end=True)
    drag(user, tab, end, (end + tab.canvas.point_of(ex("Germany"))) / 2)
    snapshot = user.session.view.snapshot
    lifespan = Evolution(snapshot).declared(ex("Germany"))
    assert user.session.head == 2
    assert {valid for _, valid in snapshot.timed(ex("Germany"))} == {lifespan}


def test_findings_are_live_linked_and_fixed(historian):
    user, tab = historian()
    assert findings(user, tab) == []
    pick(user, tab, "Berlin")
    user.click("Lifespan…")
    user.type("FROM 1900")
    user.click(user.form.carry)
    user.click("Save")
    assert findings(user, tab) == ["outside-lifespan"] * 3
    pick(user, tab, "Germany")
    user.click(tab.side.tabBar(), tab.side.tabBar().tabRect(1).center())
    assert tab.side.tabText(1) == "Findings (3)"
    box = user.cell(tab.findings, tab.findings.rows()[0], 0)
    user.click(tab.findings.viewport(), box.topLeft() + (box.center() - box.topLeft()) / 4)
    assert tab.canvas.selected_concepts() == [ex("Berlin")]
    user.menu(tab.findings, tab.findings.rows()[0], "Extend the lifespan of Berlin")
    assert findings(user, tab) == []


def test_a_part_is_recorded_from_the_palette(historian):
    user, tab = historian(START + '; INSERT DATA { :Bonn rdfs:label "Bonn" }')
    pick(user, tab, "Bonn")
    user.click(tab.terms.buttons["part of"])
    user.type("Germ")
    user.press("Return", "Return")
    assert ex("Bonn") in Evolution(user.session.view.snapshot).parts(ex("Germany"))


@pytest.mark.parametrize(("index", "size"), [(1, 7), (2, 9), (3, 10)])
def test_the_examples_open_on_their_lineage_without_findings(newcomer, index, size):
    examples = newcomer.window.welcome.examples
    newcomer.click(examples.viewport(), examples.visualItemRect(examples.item(index)).center())
    tab = newcomer.work.tabs.currentWidget()
    assert len(tab.canvas.concepts) == size
    assert findings(newcomer, tab) == []


def test_the_entity_page_shows_lifespan_predecessors_and_successors(historian):
    user, _ = historian(START + "; becomes(:Germany, :Next, 1949); detach(:Old, :Germany)")
    user.press("Ctrl+1")
    user.find("Germany")
    rows = [user.page.list.topLevelItem(n) for n in range(user.page.list.topLevelItemCount())]
    facts = {row.text(0): row for row in rows}
    assert [facts[title].text(VALUE) for title in ("lifespan", "predecessor", "successor")] == [
        "1871-01-01 until 1949-01-01",
        "Old",
        "Next",
    ]
    user.click_link(user.page.list, facts["successor"], VALUE, "Next")
    assert user.page.title.text() == "Next"


def test_undated_bars_get_dates_by_dragging(historian, tmp_path):
    user, tab = historian(f"PREFIX : <{EX}> split(:A, :B, :C)")
    grip = tab.canvas.point_of(ex("B"), end=True)
    drag(user, tab, grip, grip + QPoint(40, 0))
    user.type("[1950, 1980)")  # There was no axis to read a date from, so the form asks.
    user.press("Return")
    grip = tab.canvas.point_of(ex("C"), end=True)
    x = tab.canvas.mapFromScene(tab.canvas.drawing.scale.x(day_of(1980)), 0).x()
    drag(user, tab, grip, QPoint(x, grip.y()))
    with Project(tmp_path / "p.evo") as project:
        assert [project.lifespan(name) for name in (":B", ":C")] == ["[1950, 1980)", "UNTIL 1980"]


def test_a_corrected_date_takes_along_what_ended_and_started_on_it(historian, tmp_path):
    later = "LIFESPAN(:B, FROM 1900); INSERT DATA { :Berlin evo:partOf :A } VALID FROM 1949"
    user, tab = historian(f"{START}; split(:Germany, :A, :B, 1949); {later}")
    click_on(user, tab, *events(user).values())
    user.press("Return")
    user.fill(user.form.date, "1860")
    previewed(user, "Germany cannot end on 1860-01-01: it starts on 1871-01-01")
    user.fill(user.form.date, "1949-05-23")
    previewed(user, "Moves along:")
    user.press("Return")
    with Project(tmp_path / "p.evo") as project:
        assert project.lifespan(":Germany") == "[1871, 1949-05-23)"
        assert project.validity(":Berlin evo:partOf :Germany") == "[1871, 1949-05-23)"
        assert project.lifespan(":A") == "FROM 1949-05-23"
        assert project.validity(":Berlin evo:partOf :A") == "FROM 1949-05-23"
        assert project.lifespan(":B") == "FROM 1900"


def test_a_new_part_is_created_only_when_asked_for(historian):
    user, tab = historian()
    user.click(tab.terms.buttons["part of"])
    user.type("Saxony")
    user.fill(user.form.whole.edits[0], "Germany")
    user.press("Return", "Return")
    assert "tick “new”" in user.form.problem.text()
    user.click(user.form.part.edits[0].new)
    user.click("Record")
    assert ex("Saxony") in Evolution(user.session.view.snapshot).parts(ex("Germany"))
    assert user.session.view.labels.literal(ex("Saxony"))


def test_an_earlier_concept_typed_by_name_is_the_existing_one(historian):
    user, tab = historian()
    user.click(tab.terms.buttons["becomes"])
    user.type("Berlin\tGreater Berlin\t1920")
    user.press("Return")
    assert [event.sources for event in events(user).values()] == [(ex("Berlin"),)]


def test_namesakes_of_the_same_years_are_told_apart(historian):
    names = 'INSERT DATA { :a rdfs:label "Ars" . :b rdfs:label "Ars" . :c rdfs:label "Bourg" }'
    _, tab = historian(f"PREFIX : <{EX}> {names}; join(:a, :b, :c)")
    listed = [tab.concepts.list.topLevelItem(n).text(0) for n in range(3)]
    assert sorted(listed) == ["Ars (a)", "Ars (b)", "Bourg"]


def test_a_concept_beyond_the_list_is_found_and_only_its_lineage_drawn(historian):
    pairs = "; ".join(f"becomes(:old{n}, :new{n})" for n in range(150))
    user, tab = historian(f"PREFIX : <{EX}> {pairs}")
    listed = tab.concepts.concepts()
    assert len(listed) == 100
    assert "There are more" in tab.concepts.remark.text()
    n = next(n for n in range(100, 150) if ex(f"old{n}") not in listed)
    pick(user, tab, f"old{n}")
    assert tab.canvas.concepts == [ex(f"old{n}"), ex(f"new{n}")]

import pytest
from PySide6.QtCore import Qt

from evostudio import Project
from evostudio.gui.statements import ADDED, EDIT, REMOVE
from tests.gui.user import NO_KEYS

DEFINITION = "A road vehicle for heavy goods."


def test_a_class_is_created_by_keyboard_and_undone_after_a_restart(user, start):
    user.go_to("2025")
    user.find("ferry")
    user.press("Ctrl+E")
    user.type("cable ferry")
    user.press("Return")
    assert user.session.entity == "<http://example.org/vehicles#CableFerry>"
    assert user.tree.badges(user.tree.currentItem()) == ["new"]
    assert user.statements()["subclass of", "ferry"] == "since 2025-01-01"
    user = start()
    recent = user.window.welcome.recent
    user.click(recent.viewport(), recent.visualItemRect(recent.item(0)).center())
    user.find("cable")
    assert "Create class cable ferry" in user.window.commands["undo"].text()
    user.press("Ctrl+Z")
    assert user.statements() == {}
    user.press("Ctrl+Shift+Z")
    assert user.tree.currentItem().text(0) == "cable ferry"


def test_a_form_explains_a_fault_and_stays_open(user):
    user.find("bus")
    user.press("Ctrl+Shift+E")
    user.type("car")
    user.press("Return")
    assert ":Car already exists" in user.form.problem.text()
    assert user.session.head == 5


@pytest.mark.parametrize(
    ("scope", "valid"),
    [
        ("from this date", "2019-01-01 until 2021-04-12"),
        ("past later releases", "since 2019-01-01"),
        ("always", "always"),
    ],
)
def test_an_annotation_applies_as_the_time_bar_says(user, scope, valid):
    user.go_to("2019")
    user.find("truck")
    user.choose(user.work.time_bar.scope, scope)
    user.click_link(user.page.list, user.page.list.topLevelItem(0), 0, "add:")
    user.type("Größe")
    user.press("Ctrl+Return")
    assert user.statements()["comment", "Größe"] == valid


def test_an_edit_over_an_interval(user):
    user.go_to("2019")
    user.find("truck")
    user.choose(user.work.time_bar.scope, "interval")
    user.type("[2019]")
    user.press("Return")
    user.click_row(user.page.list, user.statement(DEFINITION), EDIT)
    user.type("Big.")
    user.click("Save")
    assert user.statements()["definition", "Big."] == "2019-01-01 until 2020-01-01"
    user.go_to("2020")
    assert user.statements()["definition", DEFINITION].splitlines() == [
        "2012-03-01 until 2019-01-01",
        "since 2020-01-01",
    ]


def test_a_statement_is_added_with_completion_and_removed(user):
    user.find("truck")
    user.press("Ctrl+Shift+T")
    form = user.form
    user.fill(form.predicate, "disjointW")
    user.press("Return")
    user.fill(form.value, "mop")
    user.press("Return", "Return")
    assert ("disjoint with", "moped") in user.statements()
    user.click_row(user.page.list, user.statement("moped"), REMOVE)
    assert ("disjoint with", "moped") not in user.statements()


def test_a_restriction_is_removed_whole_with_the_delete_key(user):
    user.find("car")
    user.click_row(user.page.list, user.statement("'powered by' some motor"), ADDED)
    user.press("Del")
    assert user.session.store.log.get(6).removed == 4


def test_odd_characters_survive_a_change_of_language(newcomer, write):
    newcomer.open(write("a.ttl", r':A a owl:Class ; rdfs:comment "a\r\nb\u00A0c\u2029" .'))
    newcomer.find("A")
    newcomer.click_row(newcomer.page.list, newcomer.page.list.statement_rows()[0], EDIT)
    newcomer.fill(newcomer.form.language, "en-gb")
    newcomer.press("Return")
    assert (
        newcomer.page.list.statement_rows()[0].statement.triple[2] == '"a\\r\\nb\xa0c\u2029"@en-GB'
    )


@pytest.mark.parametrize(
    ("keys", "parents"),
    [(NO_KEYS, {"vessel"}), (Qt.KeyboardModifier.ControlModifier, {"vessel", "road vehicle"})],
)
def test_dropping_a_row_re_parents_it(user, keys, parents):
    user.find("bus")
    tree = user.tree
    target = user.cell(tree, user.row("vessel"), 0).center()
    user.drop(tree.viewport(), tree.dragged(tree.current), target, keys)
    assert {value for title, value in user.statements() if title == "subclass of"} == parents
    assert "vehicle/vessel/bus" in user.shown()


def test_move_and_delete_by_keyboard(user):
    user.go_to("2025")
    user.find("tram")
    user.press("Ctrl+M")
    user.type("road v")
    user.press("Return", "Return")
    assert "vehicle/road vehicle/tram" in user.shown()
    user.press("Ctrl+Del", "Return")
    assert not [path for path in user.shown() if path.endswith("tram")]
    with Project(user.session.store.path) as project:
        assert ":Tram " not in project.export()
        assert ":Tram " in project.export(at="2024-12-31")


def test_a_new_project_is_built_from_nothing(newcomer, tmp_path):
    newcomer.press("Ctrl+N")
    newcomer.fill(newcomer.form.target.edit, str(tmp_path / "new"))
    newcomer.fill(newcomer.form.base, "http://example.org/boats")
    newcomer.press("Return")
    for tab, name in enumerate(("Boat", "has hull", "Tug one")):
        bar = newcomer.work.entities.tabs.tabBar()
        newcomer.click(bar, bar.tabRect(tab).center())
        newcomer.press("Ctrl+E")
        newcomer.type(name)
        newcomer.press("Return")
    with Project(tmp_path / "new.evo") as project:
        text = project.export()
    for line in ("Boat> a owl:Class", "hasHull> a owl:ObjectProperty", "TugOne> a owl:NamedInd"):
        assert f"<http://example.org/boats#{line}" in text

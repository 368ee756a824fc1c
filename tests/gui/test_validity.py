import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from evostudio.examples import EXAMPLES
from evostudio.gui.dimension_form import AddDimensionForm
from evostudio.gui.scales import CommitScale
from evostudio.gui.statements import VALID, VALUE
from evostudio.gui.validity import ValidityForm
from evostudio.time.days import date_of, day_of

LIMIT = "length limit (m)"


@pytest.fixture
def lawyer(newcomer):
    examples = newcomer.window.welcome.examples
    newcomer.click(
        examples.viewport(),
        examples.visualItemRect(examples.item(list(EXAMPLES).index("law"))).center(),
    )
    newcomer.go_to("2018", 0)
    newcomer.go_to("2018", 1)
    newcomer.find("Small vessel")
    return newcomer


def opened(user):
    user.click_row(user.page.list, user.statement("9"), VALID)
    assert isinstance(user.form, ValidityForm)
    return user.form


def test_a_click_on_the_valid_cell_edits_the_validity(lawyer):
    view = lawyer.page.list
    QTest.mouseMove(view.viewport(), lawyer.cell(view, lawyer.statement("9"), VALID).center())
    assert view.viewport().cursor().shape() == Qt.CursorShape.PointingHandCursor
    form = opened(lawyer)
    assert form.time.edit.text() == "FROM 2016 x FROM 2016"
    lawyer.type("[2020, 2016]")
    lawyer.press("Return")
    assert "must end after" in form.problem.text()
    lawyer.fill(form.time.edit, "[2016, 2040)")
    lawyer.press("Return")
    assert lawyer.statements()[LIMIT, "9"] == "2016-01-01 until 2040-01-01"


def test_a_click_in_the_drawing_goes_there_and_the_past_is_read_only(lawyer):
    form, session = opened(lawyer), lawyer.session
    target = form.drawing.place((3, day_of(2020, 7), day_of(2018)))
    lawyer.click(form.drawing, target.toPoint())
    assert (session.as_of, date_of(session.point[0])[0]) == (3, 2020)
    assert form.drawing.place((3, day_of(2020, 7), day_of(2018))) == target
    assert (LIMIT, "8") in lawyer.statements()
    assert form.where.text().startswith("Does not hold")
    assert form.time.edit.isReadOnly()
    assert not form.ok.isEnabled()
    lawyer.click("Go to the latest")
    assert form.ok.isEnabled()
    assert form.time.edit.text() == "FROM 2016 x FROM 2016"


def test_the_keyboard_and_other_axes(lawyer):
    lawyer.click_row(lawyer.page.list, lawyer.statement("9"), VALUE)
    lawyer.press("Ctrl+T")
    form, session = lawyer.form, lawyer.session
    lawyer.choose(form.up, "Efficacy")
    form.drawing.setFocus()
    lawyer.press("Left", "Down", "Down")
    assert session.point == (day_of(2016), day_of(2015, 12, 31))
    lawyer.choose(form.across, "Efficacy")
    assert form.up.currentText() == "Valid time"


def test_the_shading_is_where_the_statement_holds(lawyer):
    drawing = opened(lawyer).drawing
    image = drawing.grab().toImage()

    def colour(commit, year):
        spot = drawing.place((commit, day_of(year, 7), day_of(2018))).toPoint()
        return image.pixelColor(spot.x(), spot.y() + 5).name()

    assert colour(4, 2022) == colour(5, 2020) != colour(3, 2022) == colour(5, 2012)


def test_every_commit_of_a_long_log_has_its_place():
    scale = CommitScale(500, [7, 8, 300], str)
    assert [scale.value(scale.middle(n)) for n in range(1, 501)] == list(range(1, 501))


def test_a_new_dimension_gets_a_slider(user):
    AddDimensionForm(user.window, user.session).open()
    user.type("valid")
    user.press("Return")
    assert "already has" in user.form.problem.text()
    user.fill(user.form.name, "efficacy")
    user.press("Return")
    user.go_to("1999", 1)
    assert user.session.point[1] == day_of(1999)

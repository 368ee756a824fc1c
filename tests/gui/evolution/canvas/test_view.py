from itertools import product

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QTextDocumentFragment, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from evostudio import Project
from evostudio.evolution import picture, terms
from evostudio.evolution.graph import with_end
from evostudio.gui import theme
from evostudio.gui.evolution.canvas.view import Canvas
from evostudio.gui.session import Session
from evostudio.time.days import day_of
from evostudio.time.element import Element
from tests.gui.user import LEFT, NO_KEYS

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier
OLD, EAST, WEST, NEW, CITY = (f"<urn:x:{n}>" for n in ("old", "east", "west", "new", "city"))
SCRIPT = """PREFIX : <urn:x:>
LIFESPAN(:old, FROM 1871) ;
INSERT DATA { :old rdfs:label "<b>Old</b> & co" . :city evo:partOf :old } ;
split(:old, :east, :west, 1949) ;
becomes(:west, :new, 1990)"""


@pytest.fixture
def canvas(qtbot, tmp_path):
    with Project.create(tmp_path / "p.evo") as project:
        project.run(SCRIPT)
        session = Session(project._store)
        canvas = Canvas(session)
        qtbot.addWidget(canvas)
        canvas.resize(960, 480)
        canvas.show()
        canvas.show_concepts([OLD])
        canvas.heard = []
        for name in ("concept_opened", "event_opened", "deletion_wanted", "linked"):
            getattr(canvas, name).connect(lambda *a, name=name: canvas.heard.append((name, *a)))
        canvas.lifespan_dragged.connect(lambda *a: canvas.heard.append(a))
        yield canvas
        canvas.hide()
        session.close()


def event_from(canvas, source):
    return next(event for event in canvas.drawing.connectors if source in event.sources)


def click(canvas, item, keys=NO_KEYS):
    QTest.mouseClick(canvas.viewport(), LEFT, keys, canvas.point_of(item))


def drag(canvas, start, end, keys=NO_KEYS, cancel=False):
    QTest.mousePress(canvas.viewport(), LEFT, keys, start)
    QTest.mouseMove(canvas.viewport(), end)
    canvas.grab()
    if cancel:
        QTest.keyClick(canvas, Key.Key_Escape)
    QTest.mouseRelease(canvas.viewport(), LEFT, keys, end)


def at_year(canvas, year, off=0):
    return QPoint(canvas.mapFromScene(canvas.drawing.scale.x(day_of(year)), 0).x() + off, 10)


def test_parts_come_on_request(canvas):
    assert (canvas.concepts, canvas.hidden) == ([OLD, EAST, WEST, NEW], 0)
    canvas.show_concepts([OLD], parts=True)
    assert list(canvas.drawing.parts) == [(CITY, OLD)]
    canvas.show_concepts([])
    assert not canvas.scene().items()
    assert not canvas.ruler.isVisible()


def test_clicks_and_a_band_select(canvas, qtbot):
    with qtbot.waitSignal(canvas.selection_changed):
        click(canvas, WEST)
    for term in OLD, EAST, OLD:
        click(canvas, term, CTRL)
    assert canvas.selected_concepts() == [WEST, EAST]
    click(canvas, split := event_from(canvas, OLD))
    assert (canvas.selected_event(), canvas.selected_concepts()) == (split, [])
    drag(canvas, at_year(canvas, 1960), at_year(canvas, 1970) + QPoint(0, 430), CTRL)
    assert set(canvas.selected_concepts()) == {EAST, WEST}
    with qtbot.assertNotEmitted(canvas.selection_changed):
        canvas.select_edge(split.edges[1])
        assert canvas.selected_event() == split
        canvas.select_concepts([NEW, CITY])
        assert canvas.selected_concepts() == [NEW]


def test_the_keyboard_walks_the_graph(canvas):
    for key in Key.Key_Right, Key.Key_Delete, Key.Key_Right, Key.Key_Return, Key.Key_Delete:
        QTest.keyClick(canvas, key)
    upper, lower = sorted([EAST, WEST], key=lambda term: canvas.point_of(term).y())
    canvas.select_concepts([upper])
    QTest.keyClick(canvas, Key.Key_Down, CTRL)
    QTest.keyClick(canvas, Key.Key_Return)
    split = event_from(canvas, OLD)
    assert canvas.heard[:2] == [("event_opened", split), ("deletion_wanted", split)]
    assert canvas.heard[2:] == [("concept_opened", lower)]
    assert canvas.selected_concepts() == [upper, lower]


def test_a_double_click_opens_and_a_right_click_selects(canvas, qtbot):
    QTest.mouseDClick(canvas.viewport(), LEFT, NO_KEYS, canvas.point_of(NEW))
    assert canvas.heard == [("concept_opened", NEW)]
    point = canvas.point_of(EAST)
    with qtbot.waitSignal(canvas.menu_wanted):
        menu = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point)
        QApplication.sendEvent(canvas.viewport(), menu)
    assert canvas.selected_concepts() == [EAST]


def test_drags_link_and_move_ends_and_commit_nothing(canvas):
    head = canvas.session.store.log.head()
    drag(canvas, canvas.point_of(EAST), canvas.point_of(NEW), cancel=True)
    drag(canvas, canvas.point_of(EAST), canvas.point_of(NEW))
    drag(canvas, canvas.point_of(EAST, end=True), at_year(canvas, 1990, off=4))
    drag(canvas, canvas.point_of(WEST, end=True), at_year(canvas, 1900))
    drag(canvas, canvas.point_of(OLD, end=True), at_year(canvas, 1949, off=-20))
    assert canvas.heard == [
        ("linked", EAST, NEW),
        (EAST, Element.box((day_of(1949), day_of(1990)))),
        (WEST, Element.box((day_of(1949), day_of(1949) + 1))),
    ]
    assert canvas.session.store.log.head() == head


def test_an_end_dragged_to_a_date_beside_an_event_takes_that_date(canvas):
    for year in 1985, 1995:
        drag(canvas, canvas.point_of(EAST, end=True), at_year(canvas, year))
        assert canvas.heard.pop() == (EAST, Element.box((day_of(1949), day_of(year))))
    for off in -25, 25:  # All of a gutter is its event's date.
        drag(canvas, canvas.point_of(EAST, end=True), at_year(canvas, 1990, off))
        assert canvas.heard.pop() == (EAST, Element.box((day_of(1949), day_of(1990))))


def test_a_past_commit_offers_no_edits(canvas):
    canvas.session.go_to(canvas.session.point, 0)
    drag(canvas, canvas.point_of(EAST), canvas.point_of(NEW))
    drag(canvas, canvas.point_of(EAST, end=True), at_year(canvas, 1990))
    click(canvas, event_from(canvas, OLD))
    QTest.keyClick(canvas, Key.Key_Delete)
    assert canvas.heard == []


def test_moving_an_end_against_sets_of_days():
    lifespan, days = Element.box((2, 4)) | Element.box((6, 8)), {2, 3, 6, 7}
    for day, last in product(range(11), (False, True)):
        wanted = {d for d in days if (d < day) == last} | {
            *(range(8, day) if last else range(day, 2))
        }
        assert {d for d in range(-2, 13) if (d,) in with_end(lifespan, day, last)} == wanted


def test_the_axis_sets_the_date_and_the_cursor_follows(canvas):
    before, drawing = canvas.viewport().grab().toImage(), canvas.drawing
    QTest.mouseClick(canvas.ruler, LEFT, NO_KEYS, at_year(canvas, 1949, off=3))
    assert canvas.session.point == (day_of(1949),)
    spot, after = at_year(canvas, 1949), canvas.viewport().grab().toImage()
    assert after.pixel(spot) != before.pixel(spot)
    assert canvas.drawing is drawing


def test_zoom_pan_and_selection_outlast_an_edit(canvas):
    point = QPointF(canvas.point_of(WEST))
    turn = QPoint(), QPoint(0, 600), Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(canvas.viewport(), QWheelEvent(point, point, *turn, False))
    assert abs(canvas.point_of(WEST).x() - point.x()) <= 3
    click(canvas, WEST)
    drag(canvas, QPoint(300, 5), QPoint(340, 5))
    assert abs(canvas.point_of(WEST).x() - point.x() - 40) <= 3
    view = canvas.viewportTransform()
    canvas.session.apply(lambda _: terms.declare(EAST, Element.box((day_of(1950), None))), "Edit")
    canvas.show_concepts([OLD])
    assert canvas.transform().m11() == view.m11() > 2
    assert abs(canvas.viewportTransform().dx() - view.dx()) <= 1
    assert canvas.selected_concepts() == [WEST]
    canvas.fit()
    assert all(canvas.viewport().rect().contains(canvas.point_of(t, True)) for t in canvas.concepts)


@pytest.mark.parametrize("mark", [Canvas.highlight, Canvas.set_flagged])
def test_marks_show_and_clear(canvas, mark):
    plain = canvas.grab().toImage()
    for concepts, edges in ([EAST], []), ([], event_from(canvas, WEST).edges):
        mark(canvas, concepts, edges)
        assert canvas.grab().toImage() != plain
    mark(canvas, [], [])
    assert canvas.grab().toImage() == plain


def test_a_tooltip_is_plain_text(canvas):
    point = canvas.point_of(OLD)
    QApplication.sendEvent(canvas.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, point))
    shown = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()
    assert shown.splitlines() == ["<b>Old</b> & co", "1871-01-01 until 1949-01-01"]


def test_pictures_have_the_light_theme():
    assert {name: getattr(theme.LIGHT, name) for name in picture.COLOURS} == picture.COLOURS

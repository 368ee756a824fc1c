"""The time bar: which date is viewed, as of which commit, and when edits apply."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evostudio.gui.fields import INTERVAL, TimeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.slider import TimeSlider
from evostudio.gui.widgets import button, column, label, named, row, tip, tool
from evostudio.ontology.scope import Scope
from evostudio.store import versions
from evostudio.time.days import format_day, parse_day, today
from evostudio.time.spelling import format_element

_LISTED_COMMITS = 200
_LATEST = "latest commit"


class DateRow(QWidget):
    def __init__(self, session: Session, dimension: int) -> None:
        super().__init__()
        self._session, self._dimension = session, dimension
        name = session.dimensions[dimension]
        self.title = label(f"{name[0].upper()}{name[1:]} on")
        self.date = named(QLineEdit(), f"{name} date")
        self.date.setFixedWidth(self.fontMetrics().horizontalAdvance("-0000-00-00") + 18)
        self.date.setToolTip(tip("A date such as 2019-04-01, a year, or a tag"))
        self.date.editingFinished.connect(self._typed)
        self.slider = named(TimeSlider(), f"{name} time")
        self.slider.dragged.connect(self._go)
        self.back = tool("chevron-left", "Previous change", lambda: self.slider.step(False))
        self.forward = tool("chevron-right", "Next change", lambda: self.slider.step(True))
        self.today = button("Today", lambda: self._go(today()))
        parts = self.title, self.date, self.back, (self.slider, 1), self.forward, self.today
        self.setLayout(row(*parts))

    def refresh(self) -> None:
        session, dimension = self._session, self._dimension
        releases = [] if dimension else session.store.catalog.releases(session.as_of)
        titles = {release.day: f"release {release.tag or ''}" for release in releases}
        self.slider.set_ticks(session.spans[dimension], titles, session.change_days(dimension))
        self.slider.set_day(session.point[dimension])
        self.date.setText(format_day(session.point[dimension]))

    def _go(self, day: int) -> None:
        self._session.go_to_day(day, self._dimension)

    def _typed(self) -> None:
        if not self.date.isModified():
            return
        text = self.date.text().strip()
        with self._session.reporting():
            tagged = self._session.store.catalog.tags().get(text)
            self._go(tagged.point[self._dimension] if tagged else parse_day(text))
        self.refresh()


class TimeBar(QWidget):
    def __init__(self, session: Session, search: QWidget) -> None:
        super().__init__()
        self._session = session
        self.rows: list[DateRow] = []
        self.as_of = named(QComboBox(editable=True, maxVisibleItems=20), "As of")
        self.as_of.setCompleter(None)  # type: ignore[arg-type]
        self.as_of.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.as_of.setToolTip(tip("Pick a commit, or type its number, a tag or a date"))
        self.as_of.activated.connect(self._commit_picked)
        if typed := self.as_of.lineEdit():
            typed.returnPressed.connect(self._commit_typed)
        self.scope = named(QComboBox(), "Edits apply")
        self.scope.textActivated.connect(self._scope_picked)
        for box in (self.as_of, self.scope):
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(22)
        self._as_of_title, self._dates = label("As of"), column(spacing=0)
        settings = self._as_of_title, self.as_of, label("   Edits apply"), self.scope
        self.setLayout(column(self._dates, row(*settings, None, (search, 2)), spacing=2))
        session.logged.connect(self._list_commits)
        session.moved.connect(self._refresh)
        self._list_commits()
        self._refresh()
        self._list_scopes()

    def _refresh(self) -> None:
        while len(self.rows) < len(self._session.dimensions):
            self.rows.append(DateRow(self._session, len(self.rows)))
            self._dates.addWidget(self.rows[-1])
            titles = [self._as_of_title, *(each.title for each in self.rows)]
            for title in titles:
                title.setMinimumWidth(max(each.sizeHint().width() for each in titles))
        for each in self.rows:
            each.refresh()
        as_of = self._session.as_of
        index = 0 if as_of is None else self.as_of.findData(as_of)
        self.as_of.setCurrentIndex(index)
        self.as_of.setEditText(self.as_of.itemText(index) or f"commit {as_of}")
        if typed := self.as_of.lineEdit():
            typed.setCursorPosition(0)
        self.scope.setEnabled(self._session.editable)

    def _list_commits(self) -> None:
        self.as_of.clear()
        self.as_of.addItem(_LATEST, None)
        for commit in self._session.store.log.commits(limit=_LISTED_COMMITS)[1:]:
            text = f"{commit.number} · {commit.recorded:%Y-%m-%d} · {commit.message}"
            self.as_of.addItem(" ".join(text.split())[:90], commit.number)
        self.as_of.view().setMinimumWidth(480)

    def _commit_picked(self, index: int) -> None:
        self._session.go_to(self._session.point, self.as_of.itemData(index))

    def _commit_typed(self) -> None:
        session, text = self._session, self.as_of.currentText().strip().removeprefix("commit ")
        if self.as_of.findText(text) < 0:
            with session.reporting():
                latest = text.lower() in ("", "latest")
                session.go_to(
                    session.point, None if latest else versions.revision(session.store, text)
                )
            self._refresh()

    def _list_scopes(self) -> None:
        scope = self._session.scope
        current = scope.value if isinstance(scope, Scope) else format_element(scope)
        self.scope.clear()
        self.scope.addItems(
            list(dict.fromkeys([*(each.value for each in Scope), current, INTERVAL]))
        )
        self.scope.setCurrentText(current)

    def _scope_picked(self, text: str) -> None:
        if text == INTERVAL:
            form = _IntervalForm(self, self._session)
            form.finished.connect(self._list_scopes)
            form.open()
        elif text in {scope.value for scope in Scope}:
            self._session.scope = Scope(text)
            self._list_scopes()


class _IntervalForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Edits apply over an interval", "Use this interval")
        self._session = session
        self.time = self.field("&Interval", TimeField(session.dimensions, session.region))
        self.time.edit.selectAll()

    def submit(self) -> None:
        self._session.scope = self.time.element()

"""The commit list over its operations, with the commands that act on a selection."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QToolButton, QWidget

from evostudio.gui import theme
from evostudio.gui.forms import Form
from evostudio.gui.history.commit_list import CommitList
from evostudio.gui.history.going_back import RestoreForm, TagForm, revert_asking
from evostudio.gui.history.operation_list import MORE, OperationRow
from evostudio.gui.history.operations import OperationsView
from evostudio.gui.patch_forms import CompactForm, ComparePatchesForm
from evostudio.gui.session import Session
from evostudio.gui.widgets import Pane, button, column, holding, row
from evostudio.reverting.changes import revert_change
from evostudio.reverting.commits import revert
from evostudio.store import tags
from evostudio.store.ranges import Range
from evostudio.time.days import format_day


class LogView(Pane):
    entity_opened = Signal()
    comparison_wanted = Signal(str, str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._head = session, 0
        self.commits, self.operations = CommitList(session), OperationsView(session)
        self._buttons = row()
        listed, raw = self.commits.list, self.operations.raw
        self._view = self._action(listed, "View", "eye-outline", self._view_commit)
        self._explain = self._action(listed, "Changes in words", "text-box-outline", self._compare)
        self._tag = self._action(listed, "Tag", "tag-outline", self._add_tag)
        self._untag = self._action(listed, "Remove tag", "tag-off-outline", self._remove_tag)
        self._restore = self._action(listed, "Restore", "backup-restore", self._restore_version)
        self._revert = self._action(listed, "Revert commit", "undo-variant", self._revert_commit)
        self._revert_one = self._action(raw, "Revert operation", "undo", self._revert_change)
        self._buttons.addStretch()
        self._buttons.addWidget(button("Compare patches…", partial(self._open, ComparePatchesForm)))
        self._buttons.addWidget(button("Compact…", partial(self._open, CompactForm)))
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(holding(column((self.commits, 1), self._buttons, spacing=2)))
        halves.addWidget(self.operations)
        halves.setSizes([900, 1000])
        self.setLayout(column(halves, margin=6))
        self.commits.changed.connect(self._show_selection)
        raw.itemSelectionChanged.connect(self._enable)
        raw.followed.connect(self._follow)
        self.operations.reduced.followed.connect(self._follow)
        session.logged.connect(self.invalidate)
        session.moved.connect(self._enable)

    def refresh(self) -> None:
        grown, self._head = self._session.head != self._head, self._session.head
        self.commits.refresh(self._head if grown else None)

    @property
    def _number(self) -> int:
        return self.commits.selected()[-1].commit.number

    def _action(self, view: QWidget, text: str, icon: str, run: Callable[[], None]) -> QAction:
        action = QAction(theme.icon(icon), text, self)
        action.triggered.connect(lambda: run())
        view.addAction(action)
        tool = QToolButton(
            autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        tool.setDefaultAction(action)
        self._buttons.addWidget(tool)
        return action

    def _show_selection(self) -> None:
        numbers = [each.commit.number for each in self.commits.selected()]
        entity = self.commits.wanted.entity
        self.operations.show_range(Range(numbers[0], numbers[-1], entity) if numbers else None)
        self._enable()

    def _enable(self) -> None:
        rows, editable = self.commits.selected(), self._session.editable
        one = len(rows) == 1
        self._explain.setEnabled(bool(rows))
        for action in (self._view, self._tag, self._restore):
            action.setEnabled(one)
        self._untag.setEnabled(one and bool(rows[0].tags))
        self._revert.setEnabled(one and editable)
        picked = any(isinstance(each, OperationRow) for each in self.operations.raw.selectedItems())
        self._revert_one.setEnabled(one and editable and picked)

    def _follow(self, target: str) -> None:
        if target != MORE:
            self._session.select(target)
            self.entity_opened.emit()

    def _view_commit(self) -> None:
        session, number = self._session, self._number
        pins = [v.point for v in session.store.catalog.tags().values() if v.commit == number]
        session.go_to(pins[0] if pins else session.point, number)
        self.entity_opened.emit()

    def _compare(self) -> None:
        """Compare before and after, at a date on which the commits changed something."""
        session, span = self._session, self.operations.span
        regions = [each.operation.region for each in self.operations.raw.rows()]
        point = session.point
        days = [r.day for r in session.store.catalog.releases() if r.commit == self._number]
        if days:
            point = (days[0], *point[1:])
        elif regions and not any(point in region for region in regions):
            point = regions[0].sample(len(point))
        at = ",".join(
            f"{n}={format_day(d)}" for n, d in zip(session.dimensions, point, strict=True)
        )
        at = at if point[1:] else format_day(point[0])
        if span:
            self.comparison_wanted.emit(f"{at}@{span.first - 1}", f"{at}@{span.last}")

    def _open(self, form: Callable[[QWidget, Session], Form]) -> None:
        form(self, self._session).open()

    def _add_tag(self) -> None:
        TagForm(self, self._session, self._number).open()

    def _remove_tag(self) -> None:
        with self._session.reporting():
            tags.remove_tag(self._session.store, self.commits.selected()[0].tags[-1])
            self._session.reload()

    def _restore_version(self) -> None:
        RestoreForm(self, self._session, self._number).open()

    def _revert_commit(self) -> None:
        number = self._number
        revert_asking(
            self, self._session, lambda store, force, step: revert(store, number, force, step)
        )

    def _revert_change(self) -> None:
        number, picked = self._number, self.operations.raw.selectedItems()[0]
        assert isinstance(picked, OperationRow)
        triple = picked.operation.triple
        revert_asking(
            self, self._session, lambda store, force, _: revert_change(store, number, triple, force)
        )

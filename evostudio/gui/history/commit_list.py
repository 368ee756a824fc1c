"""The commits, newest first, under the fields that filter them."""

from __future__ import annotations

from collections import defaultdict
from itertools import islice

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from evostudio.errors import InputError
from evostudio.gui import theme
from evostudio.gui.completion import NameEdit
from evostudio.gui.session import Session
from evostudio.gui.widgets import Notice, column, named, row, tip
from evostudio.rdf.terms import Term
from evostudio.store import commits, versions
from evostudio.store.records import Commit

PAGE = 100
NUMBER, RECORDED, AUTHOR, MESSAGE, TAGS, CHANGES = range(6)
_ANYONE = "Any author"


class CommitRow(QTreeWidgetItem):
    def __init__(self, commit: Commit, tags: list[str], taken_back: bool) -> None:
        message = " ".join(commit.message.split()) + "  (taken back)" * taken_back
        when = f"{commit.recorded:%Y-%m-%d %H:%M}"
        counts = f"+{commit.added:,}  −{commit.removed:,}"
        super().__init__(
            [str(commit.number), when, commit.author, message, ", ".join(tags), counts]
        )
        self.commit, self.tags = commit, tags
        self.setSizeHint(NUMBER, QSize(0, 22))
        self.setToolTip(MESSAGE, tip(commit.message))
        for index in range(CHANGES + 1) if taken_back else ():
            self.setForeground(index, QColor(theme.colours().muted))


class CommitList(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._limit = session, PAGE
        self.wanted = commits.Filter()
        self.text = _filter_field("Message or tag")
        self.since, self.until = _filter_field("Since"), _filter_field("Until")
        self.author = named(QComboBox(), "Author")
        self.entity = named(NameEdit(session, vocabulary=False), "Entity")
        self.entity.setPlaceholderText("Entity")
        self.entity.setClearButtonEnabled(True)
        self.problem = Notice()
        self.list = self._make_list()
        filters = (
            (self.text, 3),
            (self.entity, 3),
            (self.author, 2),
            (self.since, 1),
            (self.until, 1),
        )
        self.setLayout(column(row(*filters), self.problem, (self.list, 1)))
        for signal in (self.text.textChanged, self.author.activated, self.entity.chosen):
            signal.connect(self._filter)
        for field in (self.entity, self.since, self.until):
            field.editingFinished.connect(self._filter)
            field.textChanged.connect(self._filter_if_cleared)

    def rows(self) -> list[CommitRow]:
        items = map(self.list.topLevelItem, range(self.list.topLevelItemCount()))
        return [item for item in items if isinstance(item, CommitRow)]

    def selected(self) -> list[CommitRow]:
        """Oldest first."""
        return [row for row in reversed(self.rows()) if row.isSelected()]

    def show_only(self, entity: Term | None, commit: int | None = None) -> None:
        for field in (self.text, self.since, self.until, self.entity):
            with QSignalBlocker(field):
                field.clear()
        if entity:
            self.entity.set_entity(entity)
        self.wanted = commits.Filter(entity=entity)
        self.refresh(commit)

    def refresh(self, select: int | None = None) -> None:
        """Keep the selection, unless a commit is to be selected or none of it is left."""
        store = self._session.store
        chosen = {select} if select else {row.commit.number for row in self.selected()}
        tags, gone = defaultdict(list), store.log.taken_back(self._session.head)
        for name, version in store.catalog.tags().items():
            tags[version.commit].append(name)
        found = list(islice(commits.find(store, self.wanted), self._limit))
        while select and len(found) == self._limit and found[-1].number > select:
            self._limit *= 2
            found = list(islice(commits.find(store, self.wanted), self._limit))
        scrolled = self.list.verticalScrollBar().value()
        rows = [CommitRow(commit, tags[commit.number], commit.number in gone) for commit in found]
        with QSignalBlocker(self.list), QSignalBlocker(self.author):
            self.list.clear()
            self.list.addTopLevelItems(rows)
            kept = [row for row in rows if row.commit.number in chosen] or rows[:1]
            for each in kept[:1]:
                self.list.setCurrentItem(each)
            for each in kept:
                each.setSelected(True)
            if not select:
                self.list.doItemsLayout()
                self.list.verticalScrollBar().setValue(scrolled)
            self.author.clear()
            self.author.addItems([_ANYONE, *commits.authors(store)])
            self.author.setCurrentText(self.wanted.author or _ANYONE)
        self.changed.emit()

    def _make_list(self) -> QTreeWidget:
        made = named(QTreeWidget(), "Commits")
        made.setHeaderLabels(["Commit", "Recorded (UTC)", "Author", "Message", "Tags", "Triples"])
        made.setRootIsDecorated(False)
        made.setUniformRowHeights(True)
        made.setAllColumnsShowFocus(True)
        made.setAlternatingRowColors(True)
        made.setSelectionMode(QTreeWidget.SelectionMode.ContiguousSelection)
        made.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        made.header().setStretchLastSection(False)
        made.header().setSectionResizeMode(MESSAGE, QHeaderView.ResizeMode.Stretch)
        for index, width in {
            NUMBER: 64,
            RECORDED: 130,
            AUTHOR: 120,
            TAGS: 130,
            CHANGES: 140,
        }.items():
            made.header().resizeSection(index, width)
        made.itemSelectionChanged.connect(self.changed)
        made.verticalScrollBar().valueChanged.connect(
            self._scrolled, Qt.ConnectionType.QueuedConnection
        )
        return made

    def _scrolled(self) -> None:
        bar = self.list.verticalScrollBar()
        if 0 < bar.maximum() == bar.value() and self.list.topLevelItemCount() == self._limit:
            self._limit *= 2
            self.refresh()

    def _filter_if_cleared(self, text: str) -> None:
        if not text:
            self._filter()

    def _filter(self) -> None:
        since, until = self.since.text().strip(), self.until.text().strip()
        try:
            wanted = commits.Filter(
                self.author.currentText() if self.author.currentIndex() > 0 else None,
                versions.instant(since) if since else None,
                versions.end_of(until) if until else None,
                self.entity.entity() if self.entity.text().strip() else None,
                self.text.text().strip() or None,
            )
        except InputError as error:
            self.problem.say(str(error))
            return
        self.problem.say("")
        if wanted != self.wanted:
            self.wanted, self._limit = wanted, PAGE
            self.refresh()


def _filter_field(name: str) -> QLineEdit:
    return named(QLineEdit(placeholderText=name, clearButtonEnabled=True), name)

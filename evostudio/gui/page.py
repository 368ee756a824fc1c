"""The entity page."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QApplication, QCheckBox, QStackedWidget

from evostudio.gui import entity_evolution, entity_history
from evostudio.gui.evolution.small_forms import LifespanForm
from evostudio.gui.session import Session
from evostudio.gui.statement_form import StatementForm
from evostudio.gui.statements import StatementList, StatementRow
from evostudio.gui.validity import ValidityForm
from evostudio.gui.widgets import Notice, Pane, button, column, holding, label, popup_menu, row
from evostudio.ontology import edits
from evostudio.ontology.description import Description, Statement
from evostudio.ontology.rendering import plain
from evostudio.rdf.terms import Term
from evostudio.time.days import format_day

ANNOTATIONS, DESCRIPTION, USAGE, HISTORY = "Annotations", "Description", "Usage", "History"
_PAGE = {ANNOTATIONS: 60, DESCRIPTION: 60, USAGE: 10, HISTORY: 3}
_NOTHING = {
    ANNOTATIONS: "No labels, definitions or comments on this date.",
    DESCRIPTION: "No types, parents or other statements on this date.",
    USAGE: "Nothing else mentions it on this date.",
}


class EntityPage(Pane):
    lineage_wanted = Signal()
    history_wanted = Signal(str, object)
    """An entity, and the commit to select among its own, if any."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._limits = dict(_PAGE)
        self.title, self.address = label(scale=1.5, wrap=True), label(muted=True, wrap=True)
        self.address.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.other_dates = QCheckBox()
        self.other_dates.clicked.connect(self.invalidate)
        self._visit = button("Go to a date when it exists", self._go_to_its_time)
        self.absent = Notice(self._visit, tone="warning")
        self.list = StatementList(session)
        self.list.followed.connect(self._follow)
        self.list.edit_wanted.connect(self._edit)
        self.list.removal_wanted.connect(self._remove)
        self.list.validity_wanted.connect(self._edit_validity)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._show_menu)
        hint = label("Select an entity in the tree, or search for one with Ctrl+F.", muted=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.tools = row(self.other_dates)
        head = row((column(self.title, self.address, spacing=0), 1), self.tools)
        self._pages = QStackedWidget()
        self._pages.addWidget(hint)
        self._pages.addWidget(holding(column(head, self.absent, (self.list, 1))))
        self.setLayout(column(self._pages, margin=6))
        session.moved.connect(self.invalidate)
        session.selected.connect(self._turn)

    def refresh(self) -> None:
        session, entity = self._session, self._session.entity
        self._pages.setCurrentIndex(entity is not None)
        if entity is None:
            return
        view = session.view
        found = Description(view.snapshot, view.labels, entity)
        remarks = view.marks(entity), "deprecated" * view.labels.is_deprecated(entity)
        self.title.setText(view.labels(entity)[:200])
        self.address.setText("   ·   ".join(filter(None, (entity[1:-1], *remarks))))
        self.other_dates.setText(f"Show &other dates ({found.other_dates})")
        self.other_dates.setVisible(found.exists and found.other_dates > 0)
        gone = found.other_dates and not found.exists
        self.absent.say(f"It does not exist on {format_day(session.point[0])}." if gone else "")
        place = self.list.verticalScrollBar().value(), self.list.currentIndex().row()
        self.list.clear()
        for section in (ANNOTATIONS, DESCRIPTION):
            everything = self.other_dates.isChecked() or not found.exists
            limit = self._limits[section] + 1
            self._add(section, found.statements(section == ANNOTATIONS, everything, limit))
        self.list.add_heading("Evolution", "Show its lineage", "lineage:")
        for entry in entity_evolution.entries(session, entity):
            self.list.add_fact(*entry)
        self._add(USAGE, found.usage(self._limits[USAGE] + 1))
        self._add_history(entity)
        self.list.finish()
        if current := self.list.topLevelItem(min(place[1], self.list.topLevelItemCount() - 1)):
            self.list.setCurrentItem(current)
        if place[0]:
            self.list.doItemsLayout()
            self.list.verticalScrollBar().setValue(place[0])

    def add_statement(self, annotation: bool) -> None:
        if self._session.entity:
            StatementForm(self, self._session, self._session.entity, annotation).open()

    def _add(self, section: str, statements: list[Statement]) -> None:
        addable = section != USAGE and self._session.editable
        self.list.add_heading(section, "+ Add" * addable, f"add:{section}" * addable)
        previous = ""
        for statement in statements[: self._limits[section]]:
            self.list.add_statement(statement, section, titled=statement.title != previous)
            previous = statement.title
        if len(statements) > self._limits[section]:
            self.list.add_remark("Show more…", f"more:{section}")
        elif not statements:
            self.list.add_remark(_NOTHING[section])

    def _add_history(self, entity: Term) -> None:
        self.list.add_heading(HISTORY, "Open in the History tab", "commit:")
        found = list(entity_history.entries(self._session, entity, self._limits[HISTORY] + 1))
        for entry in found[: self._limits[HISTORY]]:
            self.list.add_across(*entry)
        if len(found) > self._limits[HISTORY]:
            self.list.add_remark("Show more…", f"more:{HISTORY}")

    def _turn(self) -> None:
        self._limits = dict(_PAGE)
        self.list.clear()
        self.list.verticalScrollBar().setValue(0)
        self.invalidate()

    def _follow(self, target: str) -> None:
        verb, _, section = target.partition(":")
        if verb == "add":
            self.add_statement(section == ANNOTATIONS)
        elif verb == "lineage":
            self.lineage_wanted.emit()
        elif verb == "lifespan" and self._session.entity:
            LifespanForm(self, self._session, self._session.entity).open()
        elif verb == "commit":
            self.history_wanted.emit(self._session.entity, int(section) if section else None)
        elif verb == "more":
            self._limits[section] *= 5
            self.invalidate()
        else:
            self._session.select(target)

    def _edit(self, row: StatementRow) -> None:
        triple = row.statement.triple
        StatementForm(
            self, self._session, triple[0], row.section == ANNOTATIONS, row.statement
        ).open()

    def _edit_validity(self, row: StatementRow) -> None:
        ValidityForm(self, self._session, row.statement).open()

    def _remove(self, row: StatementRow) -> None:
        session, statement = self._session, row.statement
        owner = session.view.labels(session.entity or "")
        message = f"Remove {statement.title} “{plain(statement.value)[:60]}” from {owner}"
        with session.reporting():
            edit = partial(edits.remove, triple=statement.triple, region=session.region)
            if not session.apply(edit, message):
                session.failed.emit(
                    "That statement does not hold at the time when edits apply. Move the time "
                    "bar to it, or let edits apply always."
                )

    def _go_to_its_time(self) -> None:
        session = self._session
        times = [valid for _, valid in session.view.snapshot.timed(session.entity)]
        points = [valid.sample(len(session.point)) for valid in times]
        session.go_to(max(points), session.as_of)

    def _show_menu(self, position: QPoint) -> None:
        row = self.list.itemAt(position)
        if not isinstance(row, StatementRow):
            return
        menu = popup_menu(self)
        menu.addAction("&Edit…", lambda: self._edit(row)).setEnabled(self._session.editable)
        menu.addAction("&Remove", lambda: self._remove(row)).setEnabled(self._session.editable)
        text = plain(row.statement.value)
        menu.addAction("&Copy value", lambda: QApplication.clipboard().setText(text))
        menu.addAction("&Validity and timestamp…", lambda: self._edit_validity(row))
        menu.popup(self.list.viewport().mapToGlobal(position))

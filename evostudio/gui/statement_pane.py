"""A pane around a list of statements, with what can be done to each row."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from evostudio.gui.axiom_form import AxiomForm
from evostudio.gui.session import Session
from evostudio.gui.statement_form import StatementForm
from evostudio.gui.statements import ANNOTATIONS, NOTE, StatementList, StatementRow
from evostudio.gui.validity import ValidityForm
from evostudio.gui.widgets import Pane, popup_menu
from evostudio.ontology.description import Statement, graph_for
from evostudio.ontology.manchester.editing import add_axioms, closure, remove_statement
from evostudio.ontology.manchester.frames import FACTS, GENERAL, Section, value_of
from evostudio.ontology.manchester.listing import can_be_retyped
from evostudio.ontology.manchester.parsing import Axiom
from evostudio.ontology.manchester.words import KEYWORDS
from evostudio.ontology.notes import is_node_axiom, states_axiom
from evostudio.ontology.rendering import plain
from evostudio.rdf.terms import Term, is_blank, is_literal


class StatementPane(Pane):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._about: Term = ""
        self._sections: dict[str, Section] = {}
        """Those of the entity that the rows are about, by title."""
        self.list = StatementList(session)
        self.list.followed.connect(self._follow)
        self.list.edit_wanted.connect(self._edit)
        self.list.removal_wanted.connect(self._remove)
        self.list.validity_wanted.connect(self._edit_validity)
        self.list.note_wanted.connect(self._annotate)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._show_menu)
        session.moved.connect(self.invalidate)

    def _follow(self, target: str) -> None:
        self._session.select(target)

    def _edit(self, row: StatementRow) -> None:
        session, old = self._session, row.statement
        subject, predicate, value = old.triple
        section = self._sections.get(old.title, GENERAL) if row.section != NOTE else GENERAL
        if is_node_axiom(old.triple) or section is FACTS or self._about not in (subject, value):
            section = GENERAL
        logical = states_axiom(old.triple) if is_blank(subject) else predicate in KEYWORDS
        if logical and row.section != ANNOTATIONS and not is_literal(value):
            AxiomForm(self, session, section, self._about, old).open()
        elif self._describes_anonymous(old):
            AxiomForm(self, session, value_of(predicate, old.title), subject, old).open()
        else:
            StatementForm(self, session, subject, row.section in (ANNOTATIONS, NOTE), old).open()

    def _describes_anonymous(self, old: Statement) -> bool:
        view, (subject, _, value) = self._session.view, old.triple
        if is_blank(subject) or not is_blank(value):
            return False
        return can_be_retyped(graph_for(view.snapshot, old.valid), view.labels, old.triple)

    def _annotate(self, row: StatementRow) -> None:
        about = row.statement
        StatementForm(self, self._session, about.triple[0], True, annotated=about).open()

    def _edit_validity(self, row: StatementRow) -> None:
        ValidityForm(self, self._session, row.statement).open()

    def _remove(self, row: StatementRow) -> None:
        session, statement = self._session, row.statement
        message = f"Remove {statement.title} “{plain(statement.value)[:60]}”"
        message += f" from {session.view.labels(self._about)}" if self._about else ""
        with session.reporting():
            edit = partial(remove_statement, triple=statement.triple, region=session.region)
            if not session.apply(edit, message):
                session.failed.emit(
                    "That statement does not hold at the time when edits apply. Move the time "
                    "bar to it, or let edits apply always."
                )

    def _close_off(self, axiom: Axiom) -> None:
        session = self._session
        with session.reporting():
            edit = partial(add_axioms, axioms=[axiom], region=session.region)
            session.apply(edit, f"Add a closure axiom to {session.view.labels(axiom.head[0])}")

    def _show_menu(self, position: QPoint) -> None:
        row = self.list.itemAt(position)
        if not isinstance(row, StatementRow):
            return
        menu, text = popup_menu(self), plain(row.statement.value)
        menu.addAction("&Edit…", lambda: self._edit(row)).setEnabled(row.editable)
        menu.addAction("&Remove", lambda: self._remove(row)).setEnabled(row.editable)
        menu.addAction("&Annotate…", lambda: self._annotate(row)).setEnabled(row.annotatable)
        if row.editable and (axiom := closure(self._session.view.snapshot, row.statement.triple)):
            menu.addAction("Create c&losure axiom", partial(self._close_off, axiom))
        menu.addAction("&Copy value", lambda: QApplication.clipboard().setText(text))
        timing = menu.addAction("&Validity and timestamp…", lambda: self._edit_validity(row))
        timing.setEnabled(not row.imported)
        menu.popup(self.list.viewport().mapToGlobal(position))

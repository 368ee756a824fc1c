"""What the window shows of an open project: the time bar over the tabs."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QMenu, QTabWidget, QToolBar, QWidget

from evostudio.gui.arrangement import remember_dividers
from evostudio.gui.completion import SearchBox
from evostudio.gui.entities import EntitiesTab
from evostudio.gui.evolution.tab import EvolutionTab
from evostudio.gui.history.going_back import RestoreForm
from evostudio.gui.history.tab import HistoryTab
from evostudio.gui.ontology.tab import OntologyTab
from evostudio.gui.query.tab import QueryTab
from evostudio.gui.session import Session
from evostudio.gui.timebar import TimeBar
from evostudio.gui.widgets import Notice, button, column, named, tool
from evostudio.query.saved import ABOUT_ENTITY
from evostudio.rdf.terms import Term


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.search = SearchBox(session)
        self.time_bar = TimeBar(session, self.search)
        self.latest = button("Back to the latest", lambda: session.go_to(session.point, None))
        self.past = Notice(
            button("Restore this version…", self._restore), self.latest, tone="warning"
        )
        self.problem = Notice(tool("close", "Dismiss", lambda: self.problem.say("")))
        self.entities = EntitiesTab(session)
        self.tabs = named(QTabWidget(), "Views")
        self.tabs.addTab(self.entities, "Entities")
        self.history = HistoryTab(session)
        self.tabs.addTab(self.history, "History")
        self.history.entity_opened.connect(self.show_entities)
        self.entities.page.history_wanted.connect(self.show_history)
        self.evolution = EvolutionTab(session)
        self.tabs.addTab(self.evolution, "Evolution")
        self.evolution.entity_opened.connect(self.show_entities)
        self.entities.page.lineage_wanted.connect(self.show_evolution)
        self.query = QueryTab(session)
        self.tabs.addTab(self.query, "Query")
        self.query.entity_opened.connect(self.show_entities)
        self.evolution.menu_opening.connect(self.offer_questions)
        self.ontology = OntologyTab(session)
        self.tabs.addTab(self.ontology, "Ontology")
        self.ontology.entity_opened.connect(self.show_entities)
        self.trail = named(QToolBar(iconSize=QSize(16, 16)), "Back and forward")
        self.tabs.setCornerWidget(self.trail)
        self.setLayout(column(self.time_bar, self.past, self.problem, (self.tabs, 1), margin=8))
        remember_dividers(self.tabs)
        self.search.chosen.connect(self._found)
        session.failed.connect(lambda text: self.problem.say(text, "bad"))
        session.moved.connect(self._moved)

    def show_entities(self) -> None:
        self.tabs.setCurrentWidget(self.entities)
        self.entities.tree.setFocus()

    def add_axiom(self) -> None:
        self.tabs.setCurrentWidget(self.entities)
        self.entities.page.add_axiom()

    def show_history(self, entity: Term | None = None, commit: int | None = None) -> None:
        self.tabs.setCurrentWidget(self.history)
        self.history.show_commits(entity, commit)

    def show_evolution(self) -> None:
        self.tabs.setCurrentWidget(self.evolution)
        self.evolution.canvas.setFocus()

    def show_query(self, text: str = "") -> None:
        self.tabs.setCurrentWidget(self.query)
        self.query.editor.setFocus()
        if text:
            self.query.ask(text)

    def offer_questions(self, menu: QMenu) -> None:
        """Add the common queries about the selected entity."""
        if entity := self.session.entity:
            name, questions = (
                self.session.view.snapshot.prefixes.shorten(entity),
                menu.addMenu("As&k"),
            )
            for title, text in ABOUT_ENTITY.items():
                questions.addAction(title, partial(self.show_query, text.format(name)))

    def shut(self) -> None:
        """Stop all background work, and close the project."""
        self.hide()
        self.history.stop()
        self.query.stop()
        self.ontology.counts.stop()
        self.evolution.findings.stop()
        self.session.close()

    def _found(self) -> None:
        if self.tabs.currentWidget() is not self.evolution:
            self.show_entities()

    def _restore(self) -> None:
        RestoreForm(self, self.session, self.session.as_of or 0).open()

    def _moved(self) -> None:
        session = self.session
        self.problem.say("")
        past = f"You see the project as it was after commit {session.as_of} of {session.head}."
        self.past.say("" if session.editable else f"{past} The past is read-only.")

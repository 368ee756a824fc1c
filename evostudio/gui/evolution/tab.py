"""The Evolution tab: the palette over the canvas, beside the concepts and the findings."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QMenu, QSplitter, QTabWidget

from evostudio.changes.evolution import EventKind
from evostudio.evolution import terms
from evostudio.evolution.checking.findings import Problem
from evostudio.evolution.events import Event
from evostudio.evolution.graph import is_known
from evostudio.gui.evolution.canvas.view import Canvas
from evostudio.gui.evolution.concept_list import ConceptList
from evostudio.gui.evolution.discovery_form import DiscoveryForm
from evostudio.gui.evolution.event_form import EventForm
from evostudio.gui.evolution.export_form import EvolutionExportForm
from evostudio.gui.evolution.findings import FindingList
from evostudio.gui.evolution.palette import PART_OF, TILES, Palette
from evostudio.gui.evolution.small_forms import LifespanForm, PartForm, set_lifespan
from evostudio.gui.session import Session
from evostudio.gui.widgets import (
    Pane,
    button,
    column,
    holding,
    menu_text,
    named,
    popup_menu,
    row,
    tool,
)
from evostudio.rdf.terms import Term
from evostudio.time.element import Element

_ZOOM = 1.3


class EvolutionTab(Pane):
    entity_opened = Signal()
    tables_wanted = Signal()
    menu_opening = Signal(QMenu)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: list[Term] = []
        self._basis: object = None
        self._choosing = False
        self.terms, self.canvas = Palette(), Canvas(session)
        self.concepts, self.findings = ConceptList(session), FindingList(session)
        self.side = named(QTabWidget(documentMode=True), "Concepts and findings")
        self.side.addTab(self.concepts, "Concepts")
        self.side.addTab(self.findings, "Findings")
        self.parts = QCheckBox("Show pa&rts")
        self.parts.clicked.connect(self._draw)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.side)
        halves.addWidget(holding(column(self.terms, (self.canvas, 1), self._tools(), spacing=4)))
        halves.setStretchFactor(1, 1)
        halves.setSizes([265, 985])
        self.setLayout(column(halves, margin=4))
        self._connect()

    def refresh(self) -> None:
        session = self._session
        for each in (self.terms, *self._editing):
            each.setEnabled(session.editable)
        basis = (
            session.view.snapshot.version.commit,
            session.language,
            self.palette().window().color(),
        )
        if basis != self._basis:
            self._basis = basis
            self.concepts.refresh()
            self.findings.refresh()
            self._follow_selection(redraw=True)
        elif session.entity and session.entity not in self.canvas.selected_concepts():
            self._follow_selection(redraw=False)

    def record(self, name: str, concepts: Sequence[Term] | None = None) -> None:
        """Open the form of a palette entry, on the selected concepts unless others are given."""
        concepts = self.canvas.selected_concepts() if concepts is None else concepts
        if name == PART_OF:
            PartForm(self, self._session, concepts).open()
        else:
            EventForm(self, self._session, EventKind(name), concepts).open()

    def edit_lifespan(self) -> None:
        if self._session.entity:
            LifespanForm(self, self._session, self._session.entity).open()
        else:
            self._session.told.emit("Select a concept first, to set its lifespan")

    def _tools(self) -> QBoxLayout:
        canvas, session = self.canvas, self._session
        discover = button("Discover…", lambda: DiscoveryForm(self, session).open(), "radar")
        tables = button("Import tables…", self.tables_wanted.emit, "table-arrow-left")
        lifespan = button("Lifespan…", self.edit_lifespan, "arrow-expand-horizontal")
        self._editing = discover, tables, lifespan
        return row(
            tool("magnify-plus-outline", "Zoom in", lambda: canvas.zoom(_ZOOM)),
            tool("magnify-minus-outline", "Zoom out", lambda: canvas.zoom(1 / _ZOOM)),
            tool("fit-to-screen-outline", "Fit", canvas.fit),
            self.parts,
            None,
            lifespan,
            discover,
            tables,
            button("Export…", self.export, "export-variant"),
        )

    def export(self) -> None:
        EvolutionExportForm(self, self._session, next(iter(self._shown), None)).open()

    def _connect(self) -> None:
        session, canvas = self._session, self.canvas
        session.logged.connect(self._forget)
        session.moved.connect(self._moved)
        session.selected.connect(self._selected)
        self.terms.chosen.connect(self.record)
        self.concepts.chosen.connect(self._choose)
        self.findings.checked.connect(self._flag)
        self.findings.picked.connect(self._point_at)
        canvas.selection_changed.connect(self._canvas_selected)
        canvas.concept_opened.connect(self._open_entity)
        canvas.event_opened.connect(self._edit_event)
        canvas.deletion_wanted.connect(self._delete_event)
        canvas.linked.connect(self._offer_terms)
        canvas.lifespan_dragged.connect(self._stretch)
        canvas.menu_wanted.connect(self._show_menu)

    def _forget(self) -> None:
        self._basis = None

    def _moved(self) -> None:
        """Another date only moves the cursor, which the canvas does by itself."""
        if (
            not isinstance(self._basis, tuple)
            or self._basis[0] != self._session.view.snapshot.version.commit
        ):
            self.invalidate()

    def _selected(self) -> None:
        if not self._choosing:
            self.invalidate()

    def _follow_selection(self, redraw: bool) -> None:
        entity = self._session.entity if self._is_known(self._session.entity) else None
        self._shown = list(filter(self._is_known, self._shown))
        if entity and entity not in self.canvas.concepts:
            self._shown, redraw = [entity], True
        elif not self._shown:
            self._shown = self.concepts.concepts()[:1]
        if redraw:
            self._draw()
        if entity and entity not in self.canvas.concepts:  # An edit has cut it off the lineage.
            self._shown.append(entity)
            self._draw()
        if (
            entity
            and entity not in self.canvas.selected_concepts()
            and not self.canvas.selected_event()
        ):
            self.canvas.select_concepts([entity])

    def _is_known(self, concept: Term | None) -> bool:
        """An undo may have taken it back altogether."""
        return is_known(self._session.view.snapshot, concept) if concept else False

    def _draw(self) -> None:
        self.canvas.show_concepts(self._shown, parts=self.parts.isChecked())
        self._flag()

    def _flag(self) -> None:
        near, findings = self.findings.list_near(self.canvas.concepts), self.findings.findings
        self.canvas.set_flagged(
            {p.concepts[0] for p in near if not p.edge}, {p.edge for p in near if p.edge}
        )
        self.side.setTabText(1, "Findings" + ("" if findings is None else f" ({len(findings):,})"))

    def _choose(self, concepts: list[Term]) -> None:
        if not set(concepts) <= set(self.canvas.concepts):
            self._shown = concepts
            self._draw()
        self.canvas.select_concepts(concepts)
        self._tell_session(concepts[-1])

    def _point_at(self, problem: Problem) -> None:
        if (
            problem.concepts[0] not in self.canvas.concepts
        ):  # The list stays as it is under the click.
            self._shown = [problem.concepts[0]]
            self.canvas.show_concepts(self._shown, parts=self.parts.isChecked())
            self.canvas.set_flagged(
                problem.concepts[:1] * (not problem.edge), [problem.edge] if problem.edge else []
            )
        self._tell_session(problem.concepts[0])
        if problem.edge:
            self.canvas.select_edge(problem.edge)
        else:
            self.canvas.select_concepts(problem.concepts[:1])

    def _canvas_selected(self) -> None:
        if concepts := self.canvas.selected_concepts():
            self._tell_session(concepts[-1])

    def _tell_session(self, concept: Term) -> None:
        self._choosing = True
        self._session.select(concept)
        self._choosing = False

    def _open_entity(self, concept: Term) -> None:
        self._tell_session(concept)
        self.entity_opened.emit()

    def _edit_event(self, event: Event) -> None:
        if self._session.editable:
            EventForm(self, self._session, event.kind, old=event).open()

    def _delete_event(self, event: Event) -> None:
        message = f"Delete the event: {event.in_words(self._session.view.labels)}"
        self._shown = list(dict.fromkeys([*self._shown, *event.concepts]))
        with self._session.reporting():
            self._session.apply(lambda _: terms.erase(event), message)

    def _stretch(self, concept: Term, lifespan: Element | None) -> None:
        if lifespan is None:
            LifespanForm(self, self._session, concept).open()
            return
        with self._session.reporting():
            set_lifespan(self._session, concept, lifespan)

    def _offer_terms(self, source: Term, target: Term) -> None:
        menu, labels = popup_menu(self), self._session.view.labels
        menu.addSection(menu_text(f"{labels(source)} → {labels(target)}"))
        for name, tile in TILES.items():
            menu.addAction(f"{name}: {tile.use.lower()}", partial(self._link, name, source, target))
        menu.popup(QCursor.pos())

    def _link(self, name: str, source: Term, target: Term) -> None:
        if name == EventKind.JOIN:
            EventForm(self, self._session, EventKind.JOIN, [source], later=[target]).open()
        else:
            self.record(name, [source, target])

    def _show_menu(self, position: QPoint) -> None:
        menu, event, concepts = (
            popup_menu(self),
            self.canvas.selected_event(),
            self.canvas.selected_concepts(),
        )
        if event and self._session.editable:
            menu.addAction("&Edit event…", partial(self._edit_event, event))
            menu.addAction("&Delete event", partial(self._delete_event, event))
        elif concepts:
            menu.addAction("&Open its page", partial(self._open_entity, concepts[-1]))
            if self._session.editable:
                menu.addAction("&Lifespan…", self.edit_lifespan)
                for name in TILES:
                    menu.addAction(f"{name.capitalize()}…", partial(self.record, name))
            self.menu_opening.emit(menu)
        menu.addAction("&Fit", self.canvas.fit)
        menu.popup(position)

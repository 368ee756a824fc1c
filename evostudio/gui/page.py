"""The entity page."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QMenu, QStackedWidget

from evostudio.changes.operations import additions
from evostudio.gui import entity_evolution, entity_history
from evostudio.gui.axiom_form import AxiomForm
from evostudio.gui.evolution.small_forms import LifespanForm
from evostudio.gui.rich import link, span
from evostudio.gui.session import Session
from evostudio.gui.statement_form import StatementForm
from evostudio.gui.statement_pane import StatementPane
from evostudio.gui.statements import ANNOTATIONS, USAGE, StatementRow
from evostudio.gui.widgets import Notice, button, column, holding, label, popup_menu, row
from evostudio.ontology.description import INHERITED, Description, Statement, is_erased
from evostudio.ontology.manchester.editing import remove_statement
from evostudio.ontology.manchester.frames import GENERAL, INSTANCES, TRAITS, characteristics
from evostudio.ontology.siblings import sibling_groups
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term
from evostudio.time.days import format_day

DESCRIPTION, HISTORY = "Description", "History"
_PAGE = {ANNOTATIONS: 60, DESCRIPTION: 60, INSTANCES.title: 5, INHERITED: 5, USAGE: 8, HISTORY: 3}
_ERASED = "It no longer exists on any date. History, below, shows what was said of it."
_NOTHING = {
    ANNOTATIONS: "No labels, definitions or comments on this date.",
    DESCRIPTION: "No types, parents or other statements on this date.",
    USAGE: "Nothing else mentions it on this date.",
}


class EntityPage(StatementPane):
    lineage_wanted = Signal()
    history_wanted = Signal(str, object)
    """An entity, and the commit to select among its own, if any."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._limits = dict(_PAGE)
        self.title, self.address = label(scale=1.5, wrap=True), label(muted=True, wrap=True)
        self.address.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.other_dates = QCheckBox()
        self.other_dates.clicked.connect(self.invalidate)
        self._visit = button("Go to a date when it exists", self._go_to_its_time)
        self.absent = Notice(self._visit, tone="warning")
        self.list.addition_wanted.connect(self._add_like_current)
        hint = label("Select an entity in the tree, or search for one with Ctrl+F.", muted=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.tools = row(self.other_dates)
        head = row((column(self.title, self.address, spacing=0), 1), self.tools)
        self._pages = QStackedWidget()
        self._pages.addWidget(hint)
        self._pages.addWidget(holding(column(head, self.absent, (self.list, 1))))
        self.setLayout(column(self._pages, margin=6))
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
        self._say_if_absent(found, entity)
        self._about, self._sections = entity, {each.title: each for each in found.sections}
        everything = self.other_dates.isChecked() or not found.exists
        with self.list.refilling():
            self._add_heading(ANNOTATIONS)
            notes = found.statements(True, everything, self._limits[ANNOTATIONS] + 1)
            self._add(ANNOTATIONS, notes)
            self._add_description(found, everything)
            self.list.add_heading("Evolution", "Show its lineage", "lineage:")
            for entry in entity_evolution.entries(session, entity):
                self.list.add_fact(*entry)
            count, more = found.usage_count(self._limits[USAGE])
            self.list.add_heading(f"{USAGE} ({count:,}{'+' * more})")
            self._add(USAGE, found.usage(self._limits[USAGE] + 1))
            self._add_history(entity)

    def _say_if_absent(self, found: Description, entity: Term) -> None:
        self._visit.setVisible(found.other_dates > 0)
        if found.exists:
            self.absent.say("")
        elif found.other_dates:
            self.absent.say(f"It does not exist on {format_day(self._session.point[0])}.")
        else:
            self.absent.say(_ERASED if is_erased(self._session.view.snapshot, entity) else "")

    def add_statement(self, annotation: bool) -> None:
        if self._session.entity:
            StatementForm(self, self._session, self._session.entity, annotation).open()

    def add_axiom(self) -> None:
        """Offer the entity's sections, each under a letter."""
        if not self._session.entity or not self._session.editable:
            return
        menu, view = popup_menu(self), self._session.view
        for section in self._sections.values():
            at = section.caption.startswith("&") + 1
            caption = section.caption[:at].upper() + section.caption[at:]
            if section is TRAITS:
                self._fill_with_traits(menu.addMenu(caption))
            else:
                menu.addAction(f"{caption}…", partial(self._follow, f"section:{section.title}"))
        menu.addSeparator()
        if GENERAL.title in self._sections:
            for parent, group in sibling_groups(view.snapshot, view.labels, self._about).items():
                text = f"Disjoint &classes under {view.labels(parent)[:40].replace('&', '&&')}…"
                menu.addAction(text, partial(self._separate, group))
        menu.addAction("Any &other statement…", partial(self.add_statement, False))
        self._pop_up(menu)

    def _separate(self, classes: list[Term]) -> None:
        form = AxiomForm(self, self._session)
        form.propose_disjoint(classes)
        form.open()

    def _pop_up(self, menu: QMenu) -> None:
        viewport, box = self.list.viewport(), self.list.visualRect(self.list.currentIndex())
        corner = QPoint(20, min(max(box.bottom(), 0), viewport.height()))
        menu.popup(viewport.mapToGlobal(corner))

    def _add_heading(self, section: str) -> None:
        addable = self._session.editable
        self.list.add_heading(section, "+ Add" * addable, f"add:{section}" * addable)

    def _add(self, section: str, statements: list[Statement]) -> None:
        addable = self._sections if self._session.editable and section != ANNOTATIONS else {}
        self.list.add_statements(statements[: self._limits[section]], section, addable)
        if len(statements) > self._limits[section]:
            what = {INSTANCES.title: " instances", INHERITED: " inherited axioms"}.get(section, "")
            self.list.add_remark(f"Show more{what}…", f"more:{section}")
        elif not statements and section in _NOTHING:
            self.list.add_remark(_NOTHING[section])

    def _add_description(self, found: Description, everything: bool) -> None:
        """The sections that have rows, then one line that offers all the empty ones."""
        self._add_heading(DESCRIPTION)
        rows = found.statements(False, everything, self._limits[DESCRIPTION] + 1)
        self._add(DESCRIPTION, rows)
        if GENERAL in found.sections:
            instances = found.instances(self._limits[INSTANCES.title] + 1)
            self._add(INSTANCES.title, instances)
            self._add(INHERITED, found.inherited(self._limits[INHERITED] + 1))
            rows += instances
        if not self._session.editable or self.absent.text() == _ERASED:
            return
        if TRAITS in found.sections:
            boxes = {
                f"{'☑' if held else '☐'}\xa0{name}": kind for name, kind, held in self._traits()
            }
            html = span("    ").join(link(text, f"trait:{kind}") for text, kind in boxes.items())
            self.list.add_across(html, ", ".join(boxes), f"section:{TRAITS.title}")
        filled = {TRAITS.title, *(statement.title for statement in rows)}
        if empty := [title for title in self._sections if title not in filled]:
            offers = (
                link(f"+ {title}".replace(" ", "\xa0"), f"section:{title}") for title in empty
            )
            text = f"Add {', '.join(empty)}"
            self.list.add_across(span("    ").join(offers), text, f"add:{DESCRIPTION}")

    def _traits(self) -> list[tuple[str, Term, bool]]:
        return characteristics(self._session.view.snapshot, self._about)

    def _fill_with_traits(self, menu: QMenu) -> None:
        for name, kind, held in self._traits():
            action = menu.addAction(name.capitalize(), partial(self._toggle, kind))
            action.setCheckable(True)
            action.setChecked(held)

    def _toggle(self, kind: Term) -> None:
        session, triple = self._session, (self._about, v.TYPE, kind)
        name, held = next((name, held) for name, each, held in self._traits() if each == kind)
        if source := session.view.imported(triple):
            session.failed.emit(f"That is stated in {source}, which is imported and read-only.")
            return
        edit = partial(remove_statement, triple=triple, region=session.region)
        message = f"Make {session.view.labels(self._about)} {'no longer ' * held}{name}"
        with session.reporting():
            session.apply(edit if held else lambda _: additions([triple], session.region), message)

    def _add_like_current(self) -> None:
        item = self.list.currentItem()
        if not self._session.editable:
            return
        if isinstance(item, StatementRow) and item.section == ANNOTATIONS:
            self.add_statement(True)
        elif isinstance(item, StatementRow) and item.statement.title in self._sections:
            self._add_to(item.statement.title)
        else:
            self.add_axiom()

    def _add_to(self, title: str) -> None:
        if (section := self._sections[title]) is TRAITS:
            self._fill_with_traits(menu := popup_menu(self))
            self._pop_up(menu)
        else:
            AxiomForm(self, self._session, section, self._about).open()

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
        if verb == "add" and section == ANNOTATIONS:
            self.add_statement(True)
        elif verb == "add":
            self.add_axiom()
        elif verb == "section":
            self._add_to(section)
        elif verb == "trait":
            self._toggle(section)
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
            super()._follow(target)

    def _go_to_its_time(self) -> None:
        session = self._session
        times = [valid for _, valid in session.view.snapshot.timed(session.entity)]
        points = [valid.sample(len(session.point)) for valid in times]
        session.go_to(max(points), session.as_of)

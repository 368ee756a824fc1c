"""The form that records or changes an event, and previews all that it will end and start."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QWidget

from evostudio.changes.evolution import EventKind, parse_weight, spell_weight
from evostudio.errors import InputError
from evostudio.evolution import succession
from evostudio.evolution.events import Event
from evostudio.evolution.succession import Succession
from evostudio.gui.evolution.concept_fields import ConceptFields, read_concepts
from evostudio.gui.evolution.handovers import HandoverTable, spelled
from evostudio.gui.evolution.palette import TILES
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import check_box, column, holding, label, named, row, tip
from evostudio.ontology.draft import Draft, any_time
from evostudio.rdf.terms import Term, Triple, split_literal
from evostudio.time.days import format_day, parse_day
from evostudio.time.wording import in_words

_PREVIEW_MS, _PREVIEWED = 150, 300


class EventForm(Form):
    """`concepts` are what was selected, the earlier first unless `later` is given.

    `old` is an event to change.
    """

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        kind: EventKind,
        concepts: Sequence[Term] = (),
        old: Event | None = None,
        later: Sequence[Term] = (),
    ) -> None:
        super().__init__(parent, "Change an event" if old else "Record an event", "Record", 900)
        self._session, self._old = session, old
        self._given = (old.sources, old.targets) if old else (concepts, later)
        self._names: dict[Term, str] = {}
        self.kind = self.field("&Term", QComboBox())
        for each in EventKind:
            self.kind.addItem(f"{each}: {TILES[each].use.lower()}", each.value)
        self.kind.setCurrentIndex(self.kind.findData(kind.value))
        self.earlier = self.field("&Earlier", ConceptFields(session, "Earlier"))
        self.later = self.field("&Later", ConceptFields(session, "Later"))
        self._add_date_and_weight()
        self.table = HandoverTable()
        self.preview = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Preview")
        self.preview.setMinimumHeight(230)
        left = column(label("Hand on", scale=1), self.table)
        self.add(row((left, 1), (column(label("What will happen", scale=1), self.preview), 1)), 1)
        self._timer = QTimer(self, singleShot=True, interval=_PREVIEW_MS)
        self._timer.timeout.connect(self._show_preview)
        fields = self.earlier.changed, self.later.changed, self.table.changed
        for signal in (
            *fields,
            self.date.textChanged,
            self.enact.toggled,
            self.end_sources.toggled,
            self.carry.toggled,
        ):
            signal.connect(lambda: self._timer.start())
        self.weight.textChanged.connect(lambda: self._timer.start())
        self.kind.activated.connect(self._arrange)
        self._arrange()

    def submit(self) -> None:
        wanted = self._succession()
        message = wanted.event.in_words(self._label)
        self._session.apply(lambda snapshot: succession.plan(snapshot, wanted), message)
        self._session.select(wanted.event.targets[0])

    def _add_date_and_weight(self) -> None:
        old = self._old
        day = old.day if old else self._session.point[0]
        self.date = named(QLineEdit("" if day is None else format_day(day)), "Date")
        self.date.setPlaceholderText("unknown")
        self.weight = named(QLineEdit(spell_weight(old.weight if old else 1)), "Weight")
        self.weight.setToolTip(
            tip("A positive number. Higher means less sure, and ranks answers lower")
        )
        self.enact = check_box("End and start concepts on this date", checked=not old)
        self.end_sources = QCheckBox("End the joined ones too")
        parts = (
            (self.date, 2),
            label(" Weight"),
            (self.weight, 1),
            self.enact,
            self.end_sources,
            None,
        )
        self.field("&Date", holding(row(*parts))).setFocusProxy(self.date)
        self.carry = check_box("What ended or started on the old date moves along", checked=True)
        self.fields.setRowVisible(self.field("", self.carry), bool(old and old.day is not None))

    def _arrange(self) -> None:
        kind, (earlier, later) = EventKind(self.kind.currentData()), self._given
        joining = kind is EventKind.JOIN
        if not later and not joining:
            earlier, later = earlier[:1], earlier[1:]
        # Where there are concepts to find, a name typed here must not make a twin unasked.
        self.earlier.arrange(earlier, joining, new=not any(self._session.view.snapshot.recorded()))
        self.later.arrange(later, kind is EventKind.SPLIT, kind is not EventKind.MERGE)
        self.end_sources.setVisible(joining)
        edits = [*self.earlier.edits, *self.later.edits]
        chain = [
            self.kind,
            *edits,
            self.date,
            self.weight,
            self.enact,
            self.end_sources,
            self.carry,
        ]
        chain += [self.earlier.more, self.later.more, *(edit.new for edit in edits), self.table]
        for a, b in pairwise(chain):
            self.setTabOrder(a, b)
        self.first = next((edit for edit in edits if not edit.text()), self.date)
        self._show_preview()

    def _label(self, term: Term) -> str:
        return self._names.get(term) or self._session.view.labels(term)

    def _succession(self) -> Succession:
        snapshot = self._session.view.snapshot
        day = parse_day(self.date.text()) if self.date.text().strip() else None
        (sources, targets), new = read_concepts(self._session, (self.earlier, self.later), day)
        self._names = {term: split_literal(name).text for term, name in new.items()}
        kind = EventKind(self.kind.currentData())
        event = Event(kind, sources, targets, day, parse_weight(self.weight.text().strip() or "1"))
        self.table.offer(snapshot, self._label, event, set(new))
        ends = self.end_sources.isChecked() and kind is EventKind.JOIN
        made = Succession(
            event, new, (), self.enact.isChecked(), ends, self._old, self.carry.isChecked()
        )
        return replace(made, handovers=self.table.handovers(event)) if made.enact else made

    def _show_preview(self) -> None:
        self.table.setEnabled(self.enact.isChecked())
        try:
            lines = list(self._consequences(self._succession()))
        except InputError as error:
            lines = [f"Not ready: {error}."]
        more = [f"and {len(lines) - _PREVIEWED:,} more"] * (len(lines) > _PREVIEWED)
        self.preview.setPlainText("\n".join(lines[:_PREVIEWED] + more))

    def _consequences(self, wanted: Succession) -> Iterator[str]:
        snapshot, dimensions = self._session.view.snapshot, self._session.dimensions
        operations = succession.plan(snapshot, wanted)
        yield f"{wanted.event.in_words(self._label)}."
        for concept in wanted.new:
            yield f"Creates {self._label(concept)} as {snapshot.prefixes.shorten(concept)}."
        for concept, lifespan in succession.lifespans_after(snapshot, operations):
            yield f"{self._label(concept)} exists {' and '.join(in_words(lifespan, dimensions))}."
        after = Draft(snapshot)
        after.apply(op for op in operations if op.adds)
        sections: dict[str, list[Triple]] = {"Ends:": [], "Starts:": [], "Moves along:": []}
        for adds, triple, _ in succession.ordinary(operations):
            moves = not wanted.enact and snapshot.validity(triple)
            sections["Moves along:" if moves else "Starts:" if adds else "Ends:"].append(triple)
        for title, triples in sections.items():
            yield from ["", title] * bool(triples)
            yield from (f"  {spelled(any_time(after), self._label, t)}" for t in triples)

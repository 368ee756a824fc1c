"""The table in which each part and statement is handed on to a successor, or is not."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from evostudio.evolution.events import Event
from evostudio.evolution.graph import Evolution
from evostudio.evolution.succession import Handover, inheritance
from evostudio.gui.widgets import named, tip
from evostudio.ontology.description import AXIOM_TITLES, spell_value
from evostudio.ontology.rendering import Renderer, plain
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, Triple
from evostudio.store.anytime import AnyTime
from evostudio.store.snapshot import Snapshot

_SHOWN = 150
_DECLARING = (v.TYPE, v.SUBCLASS_OF, v.SUBPROPERTY_OF)
_NOBODY, _ALL = 0, -1
Label = Callable[[Term], str]


def spelled(snapshot: Snapshot, label: Label, triple: Triple) -> str:
    value = " ".join(plain(spell_value(Renderer(snapshot, label), triple)).split())
    return f"{label(triple[0])} · {AXIOM_TITLES.get(triple[1]) or label(triple[1])} · {value[:120]}"


class HandoverTable(QTreeWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Parts and statements to hand on")
        self.setHeaderLabels(["Part or statement", "Goes to"])
        self.setRootIsDecorated(False)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, 170)
        self.boxes: dict[tuple[Triple, Term], QComboBox] = {}
        self._picked: dict[tuple[Triple, Term], int] = {}
        """What the user chose: a successor's number from 1, `_NOBODY` or `_ALL`."""
        self._rest: dict[tuple[Triple, Term], int] = {}
        self._basis: object = None

    def offer(self, snapshot: Snapshot, label: Label, event: Event, new: set[Term]) -> None:
        names = [label(target) for target in event.targets]
        basis = event.kind, event.sources, event.day, names, [t in new for t in event.targets]
        if basis == self._basis:
            return
        self._basis, self.boxes, self._rest = basis, {}, {}
        self.clear()
        part_of = Evolution(snapshot).part_of
        rows = [(t, s) for s in event.sources for t in inheritance(snapshot, s, event.day)]
        for triple, source in rows:
            is_part = triple[1] in part_of and triple[2] == source
            moves = is_part and not names[1:] and event.kind != "detach"
            copied = triple[0] == source and triple[1] in _DECLARING and new >= set(event.targets)
            choice = self._picked.get((triple, source), _ALL if moves or copied else _NOBODY)
            if len(self.boxes) < _SHOWN:
                self._add(
                    (triple, source), spelled(AnyTime(snapshot), label, triple), names, choice
                )
            else:
                self._rest[triple, source] = choice
        if self._rest:
            QTreeWidgetItem(self, [f"{len(self._rest):,} more go as the preview shows"])

    def handovers(self, event: Event) -> tuple[Handover, ...]:
        choices = {key: box.currentData() for key, box in self.boxes.items()} | self._rest
        return tuple(
            Handover(triple, source, successor)
            for (triple, source), choice in choices.items()
            for number, successor in enumerate(event.targets, 1)
            if choice in (number, _ALL)
        )

    def _add(self, key: tuple[Triple, Term], text: str, names: list[str], choice: int) -> None:
        box = self.boxes[key] = named(QComboBox(), f"Successor for {text}")
        box.addItem("nobody", _NOBODY)
        for number, name in enumerate(names, 1):
            box.addItem(name, number if names[1:] else _ALL)
        if names[1:]:
            box.addItem("each of them", _ALL)
        box.setCurrentIndex(max(box.findData(choice), 0))
        box.activated.connect(lambda: self._pick(key))
        item = QTreeWidgetItem(self, [text])
        item.setToolTip(0, tip(text))
        self.setItemWidget(item, 1, box)

    def _pick(self, key: tuple[Triple, Term]) -> None:
        self._picked[key] = self.boxes[key].currentData()
        self.changed.emit()

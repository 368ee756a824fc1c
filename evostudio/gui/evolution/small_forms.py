"""The forms for a lifespan, a part-of statement, and the properties that count as part-of."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from evostudio.changes.evolution import PART_OF
from evostudio.changes.operations import additions
from evostudio.errors import InputError
from evostudio.evolution import terms
from evostudio.evolution.graph import Evolution, set_part_of
from evostudio.gui.evolution.concept_fields import ConceptFields, read_concepts
from evostudio.gui.fields import TimeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import check_box, label
from evostudio.ontology.search import resolve
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, split_literal
from evostudio.time.element import ALWAYS, NEVER, Element


def set_lifespan(session: Session, concept: Term, lifespan: Element, carry: bool = True) -> None:
    message = f"{'Set' if lifespan else 'Withdraw'} the lifespan of {session.view.labels(concept)}"
    if carry:
        session.apply(lambda snapshot: terms.stretch(snapshot, concept, lifespan), message)
    else:
        session.apply(lambda _: terms.declare(concept, lifespan), message)


class LifespanForm(Form):
    def __init__(self, parent: QWidget, session: Session, concept: Term) -> None:
        super().__init__(parent, f"Lifespan of {session.view.labels(concept)}", "Save")
        self._session, self._concept = session, concept
        now = Evolution(session.view.snapshot).lifespan(concept)
        self.time = self.field("&Exists", TimeField(session.dimensions[:1], now))
        self.time.edit.selectAll()
        self.carry = check_box("&Statements that begin or end with it move along", checked=True)
        self.add(self.carry)
        self.add(label("Leave the time empty to withdraw the declaration.", muted=True))

    def submit(self) -> None:
        lifespan = self.time.element() if self.time.edit.text().strip() else NEVER
        set_lifespan(self._session, self._concept, lifespan, self.carry.isChecked())


class PartForm(Form):
    def __init__(self, parent: QWidget, session: Session, concepts: Sequence[Term]) -> None:
        super().__init__(parent, "Record a part", "Record")
        self._session, evolution = session, Evolution(session.view.snapshot)
        self.part, self.whole = ConceptFields(session, "Part"), ConceptFields(session, "Whole")
        self.field("&Part", self.part).arrange(concepts[:1], several=False, new=False)
        self.field("Of the &whole", self.whole).arrange(concepts[1:2], several=False, new=False)
        shared = ALWAYS
        for concept in concepts[:2]:
            shared &= evolution.lifespan(concept)
        self.time = self.field("&Valid", TimeField(session.dimensions, shared))
        self.first = [self.part, self.whole, self.time][min(len(concepts), 2)]

    def submit(self) -> None:
        (parts, wholes), new = read_concepts(self._session, (self.part, self.whole))
        if not parts or not wholes or parts == wholes:
            raise InputError("name a part and a whole that differ")
        operations = additions((concept, v.LABEL, name) for concept, name in new.items())
        operations += additions([(parts[0], PART_OF, wholes[0])], self.time.element())
        part, whole = (
            split_literal(new[each]).text if each in new else self._session.view.labels(each)
            for each in parts + wholes
        )
        self._session.apply(lambda _: operations, f"{part} is part of {whole}")


class PartPropertiesForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Properties that mean “part of”", "Save")
        self._session, snapshot = session, session.view.snapshot
        names = "\n".join(map(snapshot.prefixes.shorten, Evolution(snapshot).part_of[1:]))
        self.names = self.field("&Besides evo:partOf", QPlainTextEdit(names, tabChangesFocus=True))
        self.names.setPlaceholderText("One to a line, such as dct:isPartOf")

    def submit(self) -> None:
        lines = filter(str.strip, self.names.toPlainText().splitlines())
        session = self._session
        set_part_of(session.store, [resolve(session.view.snapshot, line) for line in lines])
        session.reload()

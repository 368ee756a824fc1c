"""The ontology's IRI and annotations."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.statement_form import StatementForm
from evostudio.gui.statement_pane import StatementPane
from evostudio.gui.statements import ANNOTATIONS
from evostudio.gui.widgets import button, column, label, row
from evostudio.ontology.description import Description
from evostudio.ontology.header import VERSION_IRI, declaration, header_of, identify
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import iri, is_iri, is_literal, split_literal

_SHOWN = 300
_TITLES = v.terms("dct:title dc:title")
_ELSEWHERE = (v.TYPE, v.IMPORTS, VERSION_IRI)


class HeaderPane(StatementPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.title, self.address = label(scale=1.5, wrap=True), label(muted=True, wrap=True)
        self.address.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.change = button("Change IRI…", lambda: _IdentityForm(self, session).open())
        self.list.setAccessibleName("Ontology annotations")
        self.list.addition_wanted.connect(self._annotate_ontology)
        head = row((column(self.title, self.address, spacing=0), 1), self.change)
        self.setLayout(column(head, (self.list, 1), margin=4))

    def refresh(self) -> None:
        view, editable = self._session.view, self._session.editable
        header = self._about = header_of(view.snapshot)
        declared = declaration(header) in view.snapshot
        lines = [header[1:-1] if is_iri(header) else "It has no IRI."]
        lines += [f"Version {each[1:-1]}" for each in view.snapshot.objects(header, VERSION_IRI)]
        titles = [
            split_literal(o).text
            for *_, o in view.snapshot.values([header], _TITLES)
            if is_literal(o)
        ]
        name = view.labels(header) if declared and is_iri(header) else "Ontology"
        self.title.setText(min(titles, default=name)[:200])
        missing = "None is declared on this date."
        if not any(view.snapshot.timed()):
            missing = f"{lines[0]} will be declared with the first entity that you create."
        self.address.setText("\n".join(lines) if declared else missing)
        self.change.setText("Change IRI…" if declared else "Declare…")
        self.change.setEnabled(editable)
        found, addable = Description(view.snapshot, view.labels, header), editable and declared
        rows = [*found.statements(True, False, _SHOWN), *found.statements(False, False, _SHOWN)]
        with self.list.refilling():
            self.list.add_heading(ANNOTATIONS, "+ Add" * addable, "add:" * addable)
            self.list.add_statements(
                [r for r in rows if r.triple[1] not in _ELSEWHERE], ANNOTATIONS
            )

    def _annotate_ontology(self) -> None:
        if self._session.editable:
            StatementForm(self, self._session, self._about, True).open()

    def _follow(self, target: str) -> None:
        if target == "add:":
            self._annotate_ontology()
        else:
            super()._follow(target)


class _IdentityForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "The ontology's IRI", "Save", 640)
        self._session, snapshot = session, session.view.snapshot
        header = header_of(snapshot)
        version = next(iter(snapshot.objects(header, VERSION_IRI)), "")
        self.address = self.field("&IRI", QLineEdit(header[1:-1] if is_iri(header) else ""))
        self.version = self.field("&Version IRI", QLineEdit(version[1:-1], placeholderText="none"))
        self.scope = self.field("&Applies", ScopeField(session))

    def submit(self) -> None:
        header, text = iri(self.address.text().strip(" <>")), self.version.text().strip(" <>")
        version, region = iri(text) if text else None, self.scope.region()
        self._session.apply(
            lambda s: identify(s, header, version, region), "Set the ontology's IRI"
        )

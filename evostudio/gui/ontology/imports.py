"""The ontologies that this one imports, and where their files are."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from evostudio.changes.operations import additions
from evostudio.gui import forms, theme
from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import Pane, button, column, fill, label, row, table
from evostudio.ontology import edits
from evostudio.ontology.header import declaration, header_of
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import iri
from evostudio.releases import owl_imports
from evostudio.releases.owl_imports import Import
from evostudio.wording import counted


class ImportList(Pane):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.list = table("Imports", ["Ontology", "State"])
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.itemSelectionChanged.connect(self._enable)
        self.list.itemActivated.connect(self._locate)
        self.add = button("Add import…", lambda: _ImportForm(self, session).open(), "plus")
        self.locate, self.remove = (
            button("Choose its file…", self._locate),
            button("Remove", self._remove),
        )
        again = button("Read again", session.imports.read_again)
        self.remark = label(muted=True, wrap=True)
        self.setLayout(
            column(
                self.list,
                self.remark,
                row(self.add, self.locate, self.remove, None, again),
                margin=4,
            )
        )
        session.moved.connect(self.invalidate)

    def refresh(self) -> None:
        found = self._session.imports.current
        rows = [[f"{'↳ ' * bool(each.through)}{each.iri}", _state(each)] for each in found or ()]
        for item, each in zip(fill(self.list, rows), found or (), strict=True):
            item.setIcon(
                1, theme.icon("alert-outline", "#c98a00") if each.problem else theme.icon("check")
            )
        # The IRIs of one ontology's imports differ only at the end.
        self.list.setColumnWidth(0, min(max(self.list.sizeHintForColumn(0), 90), 460))
        hint = "They are read-only, stay out of the log and of exports, and are never fetched."
        self.remark.setText(
            "Reading them…" if found is None else hint if found else "No imports on this date."
        )
        self._enable()

    @property
    def _chosen(self) -> Import | None:
        found, rows = self._session.imports.current, self.list.selectedIndexes()
        return found[rows[0].row()] if found and rows else None

    def _enable(self) -> None:
        chosen, editable = self._chosen, self._session.editable
        self.add.setEnabled(editable)
        self.locate.setEnabled(bool(chosen))
        self.remove.setEnabled(bool(chosen and not chosen.through and editable))

    def _locate(self) -> None:
        if (chosen := self._chosen) and (
            file := forms.choose_file(self, f"The file of {chosen.iri}")
        ):
            with self._session.reporting():
                owl_imports.locate(self._session.store, chosen.iri, file)
                self._session.reload()

    def _remove(self) -> None:
        session, chosen = self._session, self._chosen
        if chosen:
            stated, region = (
                list(session.view.snapshot.triples(None, v.IMPORTS, iri(chosen.iri))),
                session.region,
            )
            with session.reporting():
                session.apply(
                    lambda s: edits.exchange(s, stated, (), region), f"Stop importing {chosen.iri}"
                )


def _state(each: Import) -> str:
    if each.problem or not each.file:
        return f"Unresolved: {each.problem}"
    return f"{counted(each.triples, 'triple')} from {each.file.name}"


class _ImportForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Import an ontology", "Add")
        self._session = session
        self.address = self.field("Its &IRI", QLineEdit())
        self.scope = self.field("&Applies", ScopeField(session))

    def submit(self) -> None:
        session, target = self._session, iri(self.address.text().strip(" <>"))
        header = header_of(session.view.snapshot)
        stated = additions([declaration(header), (header, v.IMPORTS, target)], self.scope.region())
        session.apply(lambda _: stated, f"Import {target[1:-1]}")

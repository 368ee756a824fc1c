"""The forms that create and move an entity."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evostudio.errors import InputError
from evostudio.gui.completion import NameEdit
from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import holding, label, named, row
from evostudio.ontology import edits, skos
from evostudio.ontology.header import declared_in, founding
from evostudio.ontology.minting import KINDS, Manner, Style, remember_style
from evostudio.rdf.terms import Term
from evostudio.rdf.vocabulary import SUBCLASS_OF
from evostudio.store.indexing import PARENT_PREDICATE, Tree
from evostudio.time.element import Element

NOUNS = {
    Tree.CLASSES: "class",
    Tree.PROPERTIES: "property",
    Tree.INDIVIDUALS: "individual",
    Tree.CONCEPTS: "concept",
}
_STYLES = {Style.NAME: "from the name", Style.COUNTER: "from a counter", Style.UUID: "from a UUID"}


def move(
    session: Session, tree: Tree, entity: Term, old: Term | None, new: Term | None, region: Element
) -> None:
    labels = session.view.labels
    message = f"Move {labels(entity)} {f'under {labels(new)}' if new else 'to the top'}"
    if old and tree is Tree.CLASSES and (entity, SUBCLASS_OF, old) not in session.view.snapshot:
        old = None  # It shows there by its definition, which a move leaves alone.
    if old and (source := session.view.imported((entity, PARENT_PREDICATE[tree], old))):
        raise InputError(f"{source} puts it there, and is read-only; add another parent instead")
    if tree is Tree.CONCEPTS:
        session.apply(lambda snapshot: skos.move(snapshot, entity, old, new, region), message)
    else:
        session.apply(
            lambda snapshot: edits.move(snapshot, tree, entity, old, new, region), message
        )


class CreateForm(Form):
    def __init__(self, parent: QWidget, session: Session, tree: Tree, under: Term | None) -> None:
        super().__init__(parent, f"New {NOUNS[tree]}", "Create", 680)
        self._session, self._tree, view = session, tree, session.view
        self._manner = Manner(view.snapshot, view.labels, tree, under)
        self.name = self.field("&Name", QLineEdit())
        self.address, self.minting = (
            named(QLineEdit(), "IRI"),
            named(QComboBox(), "How IRIs are made"),
        )
        for style, text in _STYLES.items():
            self.minting.addItem(text, style.value)
        self.minting.setCurrentIndex(self.minting.findData(self._manner.style.value))
        self.field("&IRI", holding(row((self.address, 1), self.minting))).setFocusProxy(
            self.address
        )
        individual = tree is Tree.INDIVIDUALS
        self.under = NameEdit(session, Tree.CLASSES if individual else tree)
        self.field("&Class" if individual else "&Parent", self.under).setPlaceholderText("none")
        if under:
            self.under.set_entity(under)
        self.kind = self.field("&Declared as", QComboBox())
        for kind in KINDS[tree]:
            self.kind.addItem(view.snapshot.prefixes.shorten(kind), kind)
        self.kind.setCurrentIndex(self.kind.findData(self._manner.kind))
        self.fields.setRowVisible(self.kind, not individual)
        self.scope = self.field("&Exists", ScopeField(session))
        self.name.textChanged.connect(self._renamed)
        self.minting.activated.connect(self._propose)
        self._propose()

    def submit(self) -> None:
        session, name = self._session, self.name.text().strip()
        if not name:
            raise InputError("type a name")
        if self.address.text() == self._manner.namespace:
            raise InputError("the name has no letters to make an IRI from; complete the IRI")
        entity = session.view.snapshot.prefixes.expand(self.address.text().strip())
        if source := declared_in(session.view.snapshot, entity):
            raise InputError(f"{source} has that IRI already; choose another")
        under = self.under.entity() if self.under.text().strip() else None
        facts = self._manner.facts(name, self.kind.currentData(), under)
        region = self.scope.region()
        message = f"Create {NOUNS[self._tree]} {name}"
        session.apply(
            lambda s: edits.create(s, entity, facts, region) + founding(s, region), message
        )
        remember_style(session.store, Style(self.minting.currentData()), entity)
        session.select(entity)

    def _renamed(self) -> None:
        if not self.address.isModified() and self.minting.currentData() == Style.NAME:
            self._propose()

    def _propose(self) -> None:
        self.address.setText(
            self._manner.address(self.name.text(), Style(self.minting.currentData()))
        )


class MoveForm(Form):
    def __init__(
        self, parent: QWidget, session: Session, tree: Tree, entity: Term, old: Term | None
    ) -> None:
        labels = session.view.labels
        super().__init__(parent, f"Move {labels(entity)}", "Move")
        self._session, self._moved = session, (tree, entity, old)
        self.fields.addRow("Now under", label(labels(old) if old else "the top of the tree"))
        parents = Tree.CLASSES if tree is Tree.INDIVIDUALS else tree
        self.under = self.field("New &parent", NameEdit(session, parents))
        self.under.setPlaceholderText("Leave it empty for the top of the tree")
        self.scope = self.field("&Applies", ScopeField(session))

    def submit(self) -> None:
        new = self.under.entity() if self.under.text().strip() else None
        move(self._session, *self._moved, new, self.scope.region())

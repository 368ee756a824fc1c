"""One form for each refactoring. Each acts on the session's selected entity."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from evostudio.errors import InputError
from evostudio.gui.completion import NameEdit
from evostudio.gui.refactoring.base import RefactoringForm
from evostudio.gui.refactoring.split import SplitForm
from evostudio.gui.session import Session
from evostudio.gui.widgets import check_box
from evostudio.ontology.header import declared_in
from evostudio.rdf.terms import split_iri
from evostudio.refactoring.deleting import delete
from evostudio.refactoring.deprecating import deprecate
from evostudio.refactoring.kinds import require_alike
from evostudio.refactoring.merging import merge
from evostudio.refactoring.plan import Refactoring
from evostudio.refactoring.renaming import move_namespace, rename
from evostudio.store.outline import Outline
from evostudio.time.element import Element

__all__ = ["DeleteForm", "DeprecateForm", "MergeForm", "NamespaceForm", "RenameForm", "SplitForm"]


class RenameForm(RefactoringForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Change the IRI of {}", "Change")
        self.address = self.field("New &IRI", QLineEdit(self.entity[1:-1]))
        self.address.textChanged.connect(self.changed)
        self.finish()

    def open(self) -> None:
        """Typing replaces the local name, which is what usually changes."""
        super().open()
        self.address.setSelection(len(split_iri(self.entity)[0]), len(self.entity))

    def refactoring(self, region: Element) -> Refactoring:
        old, text = self.selected(), self.address.text().strip()
        new = old if text == old[1:-1] else self.session.view.snapshot.prefixes.expand(text)
        return lambda snapshot: rename(snapshot, old, new, region)


class NamespaceForm(RefactoringForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Move a namespace", "Move")
        self.imported.say("")
        self.old = self.field("&Old namespace", QComboBox(editable=True))
        self.old.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        declared = session.view.snapshot.prefixes.declared
        self.old.addItems(sorted(set(declared.values())))
        self.old.setCurrentText(split_iri(self.entity)[0] or declared.get("", ""))
        self.new = self.first = self.field("New &namespace", QLineEdit(self.old.currentText()))
        self.old.currentTextChanged.connect(self.changed)
        self.new.textChanged.connect(self.changed)
        self.finish()

    def refactoring(self, region: Element) -> Refactoring:
        old, new = self.old.currentText(), self.new.text()
        return lambda snapshot: move_namespace(snapshot, old, new, region)


class MergeForm(RefactoringForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Merge {}", "Merge")
        self.target = self.field("&Into", _peer_field(self))
        self.keep_label = check_box("&Keep its label, as a synonym", False)
        self.fields.addRow("", self.keep_label)
        self.keep_label.toggled.connect(self.changed)
        self.finish()

    def refactoring(self, region: Element) -> Refactoring:
        if not self.target.text().strip():
            raise InputError("name the entity that takes over its statements and uses")
        source, target, keep = self.selected(), self.target.entity(), self.keep_label.isChecked()
        if imported := bool(declared_in(self.session.view.snapshot, target)):
            require_alike(self.session.view.snapshot, source, target, region)
        return lambda snapshot: merge(snapshot, source, target, region, keep, imported)


class DeprecateForm(RefactoringForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Deprecate {}", "Deprecate")
        self.replacement = self.field("&Replaced by", _peer_field(self))
        self.replacement.setPlaceholderText("nothing")
        self.repoint = check_box("Re-point its &uses to the replacement", False)
        self.fields.addRow("", self.repoint)
        self.repoint.toggled.connect(self.changed)
        self.finish()

    def refactoring(self, region: Element) -> Refactoring:
        entity, repoint = self.selected(), self.repoint.isChecked()
        replacement = self.replacement.entity() if self.replacement.text().strip() else None
        return lambda snapshot: deprecate(snapshot, entity, replacement, region, repoint)


class DeleteForm(RefactoringForm):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, session, "Delete {}", "Delete")
        self.descendants = check_box("Delete its &descendants too", False)
        self.fields.addRow("", self.descendants)
        self.descendants.toggled.connect(self.changed)
        self.finish()
        self.first = self.ok

    def refactoring(self, region: Element) -> Refactoring:
        entity, descendants = self.selected(), self.descendants.isChecked()
        return lambda snapshot: delete(snapshot, entity, region, descendants)


def _peer_field(form: RefactoringForm) -> NameEdit:
    """Suggests entities of the selected one's kind first."""
    places = Outline(form.session.view.snapshot).places(form.entity) if form.entity else []
    field = NameEdit(form.session, next((tree for tree, _ in places), None), vocabulary=False)
    field.textChanged.connect(form.changed)
    field.chosen.connect(form.changed)
    return field

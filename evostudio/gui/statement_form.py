"""The form that adds or changes an annotation or another statement."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit, QWidget

from evostudio.changes.operations import Operation, additions
from evostudio.errors import InputError
from evostudio.gui.completion import NameEdit
from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import holding, label, named, row
from evostudio.ontology import edits
from evostudio.ontology.description import AXIOM_TITLES, Statement
from evostudio.ontology.rendering import plain
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import Term, is_blank, is_literal, literal, split_literal
from evostudio.store.indexing import PARENT_PREDICATE, Tree
from evostudio.store.outline import Outline
from evostudio.store.snapshot import Snapshot

_TEXT, _ENTITY = "Text", "Entity"


class StatementForm(Form):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        subject: Term,
        annotation: bool,
        old: Statement | None = None,
        annotated: Statement | None = None,
    ) -> None:
        """With `annotated`, the new annotation is about that statement of the subject."""
        noun = "annotation" if annotation else "statement"
        super().__init__(
            parent, f"{'Edit' if old else 'Add'} {noun}", "Save" if old else "Add", 620
        )
        self._session, self._subject, self._old = session, subject, old
        self._annotated = annotated
        self._about = "an axiom" if is_blank(subject) else session.view.labels(subject)
        if annotated:
            said = f"{annotated.title} “{' '.join(plain(annotated.value).split())[:80]}”"
            self._about = said if is_blank(subject) else f"{self._about}: {said}"
        self.fields.addRow("About", label(self._about, wrap=True))
        self.predicate = self.field("&Property", NameEdit(session, Tree.PROPERTIES))
        self.kind = self.field("&Kind of value", QComboBox())
        self.kind.addItems([_TEXT, _ENTITY])
        self.text = self.field("&Text", QPlainTextEdit(tabChangesFocus=True))
        self.language = named(QLineEdit(placeholderText="none"), "Language")
        self.datatype = named(NameEdit(session), "Datatype")
        self.datatype.setPlaceholderText("none")
        self._details = holding(row((self.language, 1), label("  or datatype"), (self.datatype, 3)))
        self._details.setFocusProxy(self.language)
        self.field("&Language", self._details)
        self.value = self.field("&Value", NameEdit(session))
        self.scope = self.field("&Applies", ScopeField(session))
        self.kind.currentTextChanged.connect(self._arrange)
        self.predicate.chosen.connect(self._suit)
        QShortcut(QKeySequence("Ctrl+Return"), self, self.accept)
        self._prefill(annotation)
        self._arrange()
        self.first = self.text if self.kind.currentText() == _TEXT else self.value

    def submit(self) -> None:
        triple = (self._subject, self.predicate.entity(), self._value())
        region, old, labels = self.scope.region(), self._old, self._session.view.labels
        if (changed := old or self._annotated) and not changed.valid & region:
            raise InputError("the statement does not hold at any time when this edit applies")

        def edit(snapshot: Snapshot) -> list[Operation]:
            if old:
                return edits.replace(snapshot, old.triple, triple, region)
            if self._annotated:
                return edits.annotate(snapshot, self._annotated.triple, *triple[1:], region)
            return additions([triple], region)

        title = AXIOM_TITLES.get(triple[1]) or labels(triple[1])
        verb, word = ("Change", "of") if old else ("Add", "to")
        self._session.apply(edit, f"{verb} {title} {word} {self._about}")

    def _value(self) -> Term:
        old = self._old
        if self.kind.currentText() == _ENTITY:
            if old and is_blank(old.triple[2]) and self.value.text() == plain(old.value):
                return old.triple[2]
            return self.value.entity()
        datatype = self.datatype.entity() if self.datatype.text().strip() else ""
        language = self.language.text().strip().removeprefix("@")
        if language and datatype:
            raise InputError("a text has a language or a datatype, but not both")
        # The editor's own plain text turns no-break spaces into spaces.
        text = self.text.document().toRawText().replace("\u2029", "\n")
        if old and is_literal(old.triple[2]) and not self.text.document().isModified():
            text = split_literal(old.triple[2]).text
        elif not text.strip():
            raise InputError("type the text")
        return literal(text, language, datatype)

    def _prefill(self, annotation: bool) -> None:
        view = self._session.view
        if not self._old:
            named_as = view.labels.literal(self._subject)
            trees = [tree for tree, _ in Outline(view.snapshot).places(self._subject)]
            linking = PARENT_PREDICATE[trees[0]] if trees else v.TYPE
            naming = not (named_as or self._annotated)
            predicate = (v.LABEL if naming else v.COMMENT) if annotation else linking
            self.predicate.set_entity(predicate)
            self.language.setText(split_literal(named_as).language if named_as else "")
            self._suit(predicate)
            return
        _, predicate, value = self._old.triple
        self.predicate.set_entity(predicate)
        self.kind.setCurrentText(_TEXT if is_literal(value) else _ENTITY)
        if is_literal(value):
            text, language, datatype = split_literal(value)
            self.text.setPlainText(text)
            self.text.selectAll()
            self.language.setText(language)
            if datatype:
                self.datatype.set_entity(datatype)
        elif is_blank(value):
            self.value.setText(plain(self._old.value))
        else:
            self.value.set_entity(value)
        self.value.selectAll()

    def _suit(self, predicate: Term) -> None:
        """Offer the kind of value that the property usually has."""
        snapshot = self._session.view.snapshot
        example = next((o for _, _, o in snapshot.triples(p=predicate)), "")
        linking = predicate in AXIOM_TITLES or (predicate, v.TYPE, v.OBJECT_PROPERTY) in snapshot
        self.kind.setCurrentText(_ENTITY if linking or example[:1] in ("<", "_") else _TEXT)
        if predicate == v.DEPRECATED:
            example = literal("true", datatype=v.term("xsd:boolean"))
            self.text.setPlainText("true")
        self.datatype.clear()
        if example[:1] == '"' and (datatype := split_literal(example).datatype):
            self.language.clear()
            self.datatype.set_entity(datatype)

    def _arrange(self) -> None:
        textual = self.kind.currentText() == _TEXT
        for field, shown in (
            (self.text, textual),
            (self._details, textual),
            (self.value, not textual),
        ):
            self.fields.setRowVisible(field, shown)
        self.ok.setToolTip(QKeySequence(Qt.Modifier.CTRL | Qt.Key.Key_Return).toString())
        self.adjustSize()

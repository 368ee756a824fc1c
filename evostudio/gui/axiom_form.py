"""The form in which an axiom, or one side of it, is typed in Manchester syntax."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QKeyEvent, QSyntaxHighlighter
from PySide6.QtWidgets import QWidget

from evostudio.errors import InputError
from evostudio.gui import theme
from evostudio.gui.code_edit import CodeEdit, Suggest, Suggestion, units
from evostudio.gui.fields import ScopeField
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import label
from evostudio.ontology.description import Statement, graph_for
from evostudio.ontology.manchester.editing import add_axioms, replace_axiom
from evostudio.ontology.manchester.frames import GENERAL, Section
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.parsing import Axiom, parse_axioms
from evostudio.ontology.manchester.spelling import AxiomSpeller
from evostudio.ontology.manchester.suggesting import suggestions
from evostudio.ontology.manchester.syntax import tokens
from evostudio.ontology.notes import structure
from evostudio.ontology.rendering import plain
from evostudio.rdf.terms import Term

_HINT = "Ctrl+Space suggests, and Tab takes a suggestion. Shift+Enter starts a new line."
_TINTS = {"NAME": "", "TEXT": "good", "NUMBER": "good", "VARIABLE": "accent"}
_PAUSE_MS = 250


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        for token in tokens(text):
            if tint := _TINTS.get(token.type, "keyword" * token[0].isalpha()):
                colour = QColor(getattr(theme.colours(), tint))
                self.setFormat(units(text[: token.start_pos]), units(token), colour)


class ExpressionEdit(CodeEdit):
    """Enter confirms, as it does in the other forms."""

    def __init__(self, suggest: Suggest) -> None:
        super().__init__(suggest)
        self._highlighter = _Highlighter(self.document())
        self.setFixedHeight(7 * self.fontMetrics().lineSpacing())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        choosing = self.popup.isVisible() and self.popup.currentIndex().isValid()
        shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or choosing:
            super().keyPressEvent(event)
            return
        self.popup.hide()
        if shifted:
            self.insertPlainText("\n")
        else:
            self.submitted.emit()


class AxiomForm(Form):
    """In a section, only the other side is typed. With `GENERAL`, the whole axiom is."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        section: Section = GENERAL,
        entity: Term = "",
        old: Statement | None = None,
    ) -> None:
        verb, view = "Edit" if old else "Add", session.view
        self._noun = "axiom" if section is GENERAL else section.title
        super().__init__(parent, f"{verb} {self._noun}", "Save" if old else "Add", 680)
        self._session, self._old = session, old
        self._before, self._after = section.around(entity)
        self._about = view.labels(entity) if section is not GENERAL else ""
        graph = graph_for(view.snapshot, old.valid) if old else view.snapshot
        nearby = [triple[2] for triple in structure(graph, old.triple)] if old else []
        self._names = Names(graph, view.labels, nearby)
        if self._about:
            self.fields.addRow("About", label(self._about, wrap=True))
        self.text = self.field(f"&{self._noun.capitalize()}", ExpressionEdit(self._suggest))
        self.text.setPlaceholderText(section.example)
        self.verdict = label(_HINT, muted=True, wrap=True)
        self.verdict.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.verdict.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.fields.addRow("", self.verdict)
        self.scope = self.field("A&pplies", ScopeField(session))
        if old:
            self._prefill(AxiomSpeller(graph, view.labels, self._names), entity, old)
        self._first_text = self.text.text()
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self.text.textChanged.connect(self._pause.start)
        self.text.submitted.connect(self.accept)

    def propose_disjoint(self, classes: list[Term]) -> None:
        self.text.insertPlainText(
            f"DisjointClasses: {', '.join(map(self._names.written, classes))}"
        )

    def submit(self) -> None:
        old, region = self._old, self.scope.region()
        if old and self.text.text() == self._first_text:
            return
        axioms, typed = self._axioms(), " ".join(self.text.text().split())
        said = f"{self._noun} “{typed if len(typed) <= 80 else f'{typed[:79]}…'}”"
        if old:
            edit = partial(replace_axiom, old=old.triple, axioms=axioms, region=region)
            message = f"Change {self._about} to {said}" if self._about else f"Change to {said}"
        else:
            edit = partial(add_axioms, axioms=axioms, region=region)
            message = f"Add {said} to {self._about}" if self._about else f"Add {said}"
        self._session.apply(edit, message)

    def _prefill(self, speller: AxiomSpeller, entity: Term, old: Statement) -> None:
        subject, predicate, value = old.triple
        if self._about:
            pieces = speller.side(value, predicate) if subject == entity else speller.side(subject)
        else:
            pieces = speller.axiom(old.triple)
        self.text.setPlainText(plain(pieces))
        self.text.selectAll()

    def _axioms(self) -> list[Axiom]:
        """What the form supplies has lines of its own, so a fault's place is easy to give."""
        text = self.text.text()
        if not text.strip():
            raise InputError(f"type something, such as: {self.text.placeholderText()}")
        try:
            return parse_axioms(self._names, f"{self._before}\n{text}\n{self._after}")
        except InputError as error:
            line = (error.line or 1) - 1
            if line:
                self.text.underline(line, error.column or 1)
            raise InputError(error.cause) from error

    def _check(self) -> None:
        self.problem.say("")
        try:
            self._axioms()
        except InputError as error:
            self.verdict.setText(f"✗ {error}" if self.text.text().strip() else _HINT)
        else:
            self.verdict.setText("✓ Enter confirms it.")

    def _suggest(self, before: str) -> list[Suggestion]:
        # Instances are completed like the individuals that follow SameAs.
        start = f"{self._after.split()[-1]} SameAs" if self._after else self._before
        typed, texts = suggestions(self._names, f"{start}\n{before}", whole=not start)
        return [Suggestion(text, f"{text} ", len(typed)) for text in texts]

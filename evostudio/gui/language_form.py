"""The form that chooses the language of labels."""

from __future__ import annotations

from collections import Counter
from itertools import islice

from PySide6.QtWidgets import QComboBox, QWidget

from evostudio.gui import preferences
from evostudio.gui.forms import Form
from evostudio.gui.session import Session
from evostudio.gui.widgets import label
from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import is_literal, literal, split_literal

_SAMPLE = 3000


class LanguageForm(Form):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Label language", "Use", 420)
        self._session, snapshot = session, session.view.snapshot
        labels = (o for p in v.LABELS for _, _, o in islice(snapshot.triples(p=p), _SAMPLE))
        used = Counter(split_literal(o).language for o in labels if is_literal(o))
        self.language = self.field("&Prefer", QComboBox(editable=True))
        self.language.addItems([tag for tag, _ in used.most_common() if tag])
        self.language.setCurrentText(session.language)
        hint = "Where there is no label in it: one with no language, then English, then any."
        self.add(label(hint, muted=True, wrap=True))

    def submit(self) -> None:
        tag = split_literal(literal("", self.language.currentText().strip() or "en")).language
        preferences.remember("language", tag)
        self._session.set_language(tag)

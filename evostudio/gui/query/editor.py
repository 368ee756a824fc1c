"""The query editor: highlighting, and completion of axes, keywords, prefixes and labels."""

from __future__ import annotations

import re

from PySide6.QtCore import QEvent, QRegularExpression
from PySide6.QtGui import QColor, QFontDatabase, QSyntaxHighlighter

from evostudio.gui import theme
from evostudio.gui.code_edit import CodeEdit, Suggestion
from evostudio.gui.session import Session
from evostudio.ontology.search import search
from evostudio.query.languages import IRI, QUOTED, Language, language_of
from evostudio.store.anytime import AnyTime

AXES = {
    "self": "stay on the node",
    "next": "follow a statement to its value",
    "edge": "from a subject to its properties",
    "node": "from a property to its values",
    "forward": "any evolution step, to the later concept",
    "backward": "any evolution step, to the earlier concept",
    **{term: f"follow a {term} edge" for term in ("split", "join", "merge", "detach", "becomes")},
    "e-edge": "from a concept to its evolution terms",
    "e-node": "from an evolution term to its later concepts",
}
KEYWORDS = (  # noqa: SIM905
    "SELECT DISTINCT WHERE FILTER OPTIONAL UNION AND OPT ORDER GROUP BY LIMIT ASK CONSTRUCT "
    "DESCRIBE "
    "PREFIX INSERT DATA DELETE UPDATE SET VALID FROM UNTIL ALWAYS LIFESPAN WEIGHT ON ADD_PROPERTY "
    "CHANGE_PROPERTY_RANGE DEL_PROPERTY"
).split()
_TOKENS = {
    "muted": r"#.*",
    "good": QUOTED.replace("|`[^`]*`", ""),
    "accent": rf"`[^`]*`|{IRI}|(?<![\w$?:])[\w-]*:(?![:-])\w[\w.-]*",
    "warning": r"[?$]\w+",
    "keyword": rf"(?<![\w-])(?i:{'|'.join([*AXES, *KEYWORDS])})(?![\w-])|:-",
}
_PATTERN = QRegularExpression(
    "|".join(f"(?<{colour}>{pattern})" for colour, pattern in _TOKENS.items()),
    QRegularExpression.PatternOption.UseUnicodePropertiesOption,
)
_WORD = re.compile(r"`[^`\n]*\Z|(?<![\w?$-])(?:[\w-]*:(?!:)(?<!::))?[\w-]*\Z")


class _Highlighter(QSyntaxHighlighter):
    def highlightBlock(self, text: str) -> None:
        matches, colours = _PATTERN.globalMatch(text), theme.colours()
        while matches.hasNext():
            found = matches.next()
            colour = next(name for name in _TOKENS if found.hasCaptured(name))
            self.setFormat(
                found.capturedStart(), found.capturedLength(), QColor(getattr(colours, colour))
            )


class QueryEditor(CodeEdit):
    def __init__(self, session: Session) -> None:
        super().__init__(self._suggestions)
        self._session = session
        self._highlighter = _Highlighter(self.document())
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF() * 1.1)
        self.setFont(font)
        self.setAccessibleName("Query")
        self.setPlaceholderText(
            "Type a query or a statement, and press Ctrl+Enter. To start from a ready one, open "
            "Saved, or right-click an entity and choose Ask."
        )

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._highlighter.rehighlight()

    def _suggestions(self, before: str) -> list[Suggestion]:
        line = before.rpartition("\n")[2]
        rest = re.sub(rf"{QUOTED}|{IRI}", " ", line)
        found = _WORD.search(rest)
        if not found or re.search(r"#|\"|(?<!\w)'", rest[: found.start()]):
            return []
        word, language = found[0], language_of(self.text())
        if word.startswith(":") and re.search(r"[\w`>:]\Z", line[: len(line) - len(word)]):
            word = word[1:]  # The colon ends an attribute's name, or an axis.
        return self._words(word, language) + self._entities(word, language)

    def _words(self, word: str, language: Language) -> list[Suggestion]:
        namespaces = self._session.view.snapshot.prefixes.namespaces
        known = AXES if language in (Language.AWARE, Language.STATEMENTS) else {}
        known = known | dict.fromkeys(KEYWORDS if language is not Language.UNAWARE else (), "")
        known |= {f"{name}:": space for name, space in namespaces.items()}
        return [
            Suggestion(f"{text}   ·   {use}" if use else text, text, len(word))
            for text, use in known.items()
            if text.lower().startswith(word.lower()) and text != word
        ]

    def _entities(self, word: str, language: Language) -> list[Suggestion]:
        view = self._session.view
        labels = view.labels.elsewhere or view.labels
        hits = search(AnyTime(view.snapshot), labels, word.lstrip("`"), 12, vocabulary=True)
        names = [labels(hit.entity) for hit in hits]
        by_label = language in (Language.AWARE, Language.UNAWARE) and ":" not in word
        found = []
        for hit, name in zip(hits, names, strict=True):
            short = view.snapshot.prefixes.shorten(hit.entity)
            plain = (
                by_label
                and names.count(name) == 1
                and "`" not in name
                and labels.literal(hit.entity)
            )
            found.append(
                Suggestion(f"{name}   ·   {short}", f"`{name}`" if plain else short, len(word))
            )
        return found

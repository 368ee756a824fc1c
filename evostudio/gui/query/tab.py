"""The Query tab: the editor over the answers and their explanation."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QSpinBox, QSplitter, QStackedWidget, QWidget

from evostudio.files.atomic import write_text
from evostudio.gui import forms
from evostudio.gui.query import library
from evostudio.gui.query.editor import QueryEditor
from evostudio.gui.query.explanation import ExplanationView
from evostudio.gui.query.preview import ScriptPreview
from evostudio.gui.query.runner import Runner
from evostudio.gui.query.table import AnswerTable
from evostudio.gui.session import Session
from evostudio.gui.tasks import Task
from evostudio.gui.widgets import (
    Notice,
    button,
    column,
    holding,
    label,
    named,
    progress_bar,
    row,
    tip,
)
from evostudio.query.answers import Answer
from evostudio.query.languages import Language, language_of
from evostudio.query.results import Result
from evostudio.query.worker import Reply, Request
from evostudio.time.days import format_day
from evostudio.time.element import Element
from evostudio.wording import counted

_CHECK_MS, _MOST_ROWS = 600, 100_000


class QueryTab(QWidget):
    entity_opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._asked: Request | None = None
        """The query whose answers show."""
        self._checking, self._complete = False, True
        self._columns: list[str] | None = None
        self._counts: dict[bool, int] = {}
        self.runner, self.editor, self.problem = Runner(self), QueryEditor(session), Notice()
        self.table, self.explanation = AnswerTable(session), ExplanationView(session)
        self.preview, self.status = ScriptPreview(session), label(muted=True)
        self.bar = progress_bar()
        self.bar.setMaximumWidth(160)
        self._check = QTimer(self, singleShot=True, interval=_CHECK_MS)
        self._lay_out()
        self._connect()
        self._show_state("")

    def ask(self, text: str) -> None:
        self.editor.replace_text(text)
        self.run()

    def run(self) -> None:
        self._check.stop()
        text = self.editor.text()
        if text.strip():
            library.remember(text)
            self._counts = {}
            self._start(text)

    def cancel(self) -> None:
        if self.runner.running:
            self.runner.stop()
            self._complete = False
            self._show_state(
                f"Cancelled after {counted(len(self.table.answers.answers), 'answer')}."
            )

    def stop(self) -> None:
        self._check.stop()
        self.runner.stop()

    def _lay_out(self) -> None:
        self.go, self.halt = button("Run", self.run, "play"), button("Cancel", self.cancel, "stop")
        self.go.setToolTip(tip("Ctrl+Enter"))
        self.top = named(
            QSpinBox(minimum=1, maximum=_MOST_ROWS, value=100, prefix="Top "), "Most answers"
        )
        self.dated, self.plain = QCheckBox("Viewed &date only"), QCheckBox("&Without evolution")
        self.dated.setToolTip(
            tip(
                "Use only what holds on the time bar's dates. SPARQL always does. An "
                "evolution-aware query sets its own valid time, as in next::head[1990]."
            )
        )
        self.plain.setToolTip(tip("Answer as if no concept had ever changed, for comparison"))
        self.language = label(muted=True)
        fill = partial(library.list_saved, self._session, self.editor.text, self.ask)
        self.saved = library.MenuButton("Saved", fill)
        self.recent = library.MenuButton(
            "Recent", partial(library.list_recent, self.editor.replace_text)
        )
        self.export = button("Export…", self._export, "export-variant")
        tools = row(
            self.go,
            self.halt,
            self.top,
            self.dated,
            self.plain,
            None,
            self.language,
            self.saved,
            self.recent,
        )
        answers = QSplitter(childrenCollapsible=False)
        answers.addWidget(self.table)
        answers.addWidget(self.explanation)
        answers.setSizes([560, 680])
        self._lower = QStackedWidget()
        self._lower.addWidget(answers)
        self._lower.addWidget(self.preview)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(holding(column(tools, (self.editor, 1), self.problem)))
        halves.addWidget(self._lower)
        halves.setSizes([150, 450])
        self.setLayout(column((halves, 1), row(self.bar, (self.status, 1), self.export), margin=6))
        self.setFocusProxy(self.editor)

    def _connect(self) -> None:
        self.editor.submitted.connect(self.run)
        self.editor.document().contentsChange.connect(self._edited)
        self._check.timeout.connect(self._check_text)
        self.runner.replied.connect(self._replied)
        self.plain.clicked.connect(self._again)
        self.dated.clicked.connect(self._again_afresh)
        self.table.picked.connect(self._explain)
        self.table.opened.connect(self._open)
        self.explanation.opened.connect(self._open)
        self.preview.committed.connect(self._committed)

    def _request(self, text: str, top: int | None) -> Request:
        session = self._session
        fixed = frozenset(range(len(session.point)) if self.dated.isChecked() else ())
        version, evolution = session.view.snapshot.version, not self.plain.isChecked()
        return Request(
            0, session.store.path.resolve(), text, version, top, fixed, evolution, session.language
        )

    def _start(self, text: str) -> None:
        self._asked, self._checking = self._request(text, self.top.value()), False
        self._columns, self._complete = None, False
        self.table.answers.begin([], False)
        self._explain(None)
        self._lower.setCurrentIndex(0)
        self.problem.say("")
        self.runner.send(self._asked)
        self._show_state("Working…")

    def _again(self) -> None:
        if self._asked:
            self._start(self._asked.text)

    def _again_afresh(self) -> None:
        self._counts = {}
        self._again()

    def _edited(self) -> None:
        text = self.editor.text()
        self.language.setText(f"{language_of(text)}  " if text.strip() else "")
        if not self._asked or text != self._asked.text:
            self.preview.commit.setEnabled(False)
            self._check.start()

    def _check_text(self) -> None:
        if not self.editor.text().strip():
            self.problem.say("")
        elif not self.runner.running:
            self._checking = True
            self.runner.send(self._request(self.editor.text(), None))

    def _replied(self, reply: Reply) -> None:
        if reply.final and not self._check.isActive():  # Else the text has changed since.
            self._show_error(reply)
        elif reply.error and not self._checking:
            self.problem.say(reply.error[0], "bad")
        if self._checking or not self._asked:
            return
        self._take_rows(reply, language_of(self._asked.text))
        if reply.preview is not None:
            self.preview.offer(self._asked, reply.preview)
            self._lower.setCurrentWidget(self.preview)
        if reply.final:
            self._complete = reply.complete and not reply.error
            self._show_state("" if reply.error or reply.preview else self._summary(self._asked))
        else:
            self.bar.setMaximum(1000 if reply.fraction else 0)
            self.bar.setValue(round(reply.fraction * 1000))
            self.status.setText(
                f"{reply.step or 'Working'}… {len(self.table.answers.answers):,} so far"
            )

    def _take_rows(self, reply: Reply, language: Language) -> None:
        model = self.table.answers
        self._columns = reply.columns or self._columns
        first = bool(reply.rows) and not model.answers
        if first:
            sample = reply.rows.unpacked()[0][0]
            timed = language is not Language.SPARQL and not any(
                isinstance(v, Element) for v in sample.values.values()
            )
            model.begin(self._columns or [], timed)
        model.extend(reply.rows)
        if first or (reply.final and model.answers):
            self.table.share_width()
        if first:
            self.table.selectRow(0)

    def _show_error(self, reply: Reply) -> None:
        cause, line, column = reply.error or ("", None, None)
        place = f"line {line}: " if line and self.editor.blockCount() > 1 else ""
        self.problem.say(place + cause, "warning" if self._checking else "bad")
        if line:
            self.editor.underline(line, column or 1)

    def _summary(self, asked: Request) -> str:
        count = self._counts[asked.evolution] = len(self.table.answers.answers)
        text = counted(count, "answer") + ("" if self._complete else ", and there are more")
        text += "" if asked.evolution else " without evolution"
        if (other := self._counts.get(not asked.evolution)) is not None:
            text += f", against {other:,} {'without' if asked.evolution else 'with'} evolution"
        language = language_of(asked.text)
        dated = language is Language.SPARQL or (asked.fixed and language is Language.UNAWARE)
        when = f"On {format_day(asked.version.point[0])}" if dated else "Over all dates"
        return f"{text}. {when}, as of commit {asked.version.commit}."

    def _show_state(self, status: str) -> None:
        running = self.runner.running
        self.status.setText(status)
        self.bar.setVisible(running)
        self.halt.setEnabled(running)
        self.export.setEnabled(not running and self._columns is not None)

    def _explain(self, answer: Answer | None) -> None:
        if self._asked:
            self.explanation.explain(answer, self._asked.version)

    def _open(self, entity: str) -> None:
        self._session.select(entity)
        self.entity_opened.emit()

    def _committed(self) -> None:
        self._asked = None
        self._lower.setCurrentIndex(0)
        self._show_state("Committed. Undo takes it back.")

    def _export(self) -> None:
        session, model = self._session, self.table.answers
        start = session.store.path.with_name("answers.csv")
        if path := forms.choose_target(
            self, "Export the answers", start, "CSV (*.csv);;JSON (*.json)"
        ):
            columns, complete, answers = self._columns or [], self._complete, model.answers
            format = "json" if path.suffix.lower() == ".json" else "csv"
            saved = partial(session.told.emit, f"Exported {path}")
            Task(
                self,
                "Exporting",
                lambda _: write_text(
                    path, Result(columns, complete, *answers.whole()).render(format)
                ),
                lambda _: saved(),
                session.fail,
            )

"""Why an answer is one: the phases coalesced, who supplied each fact, and the path or forest."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtWidgets import QSplitter, QTextBrowser

from evostudio.changes.evolution import VERBS, spell_weight
from evostudio.evolution.graph import Evolution, bounds
from evostudio.gui.evolution.canvas.view import Canvas
from evostudio.gui.rich import link, markup, span
from evostudio.gui.session import Session, View
from evostudio.gui.widgets import named
from evostudio.ontology.description import AXIOM_TITLES, spell_value
from evostudio.ontology.rendering import Renderer
from evostudio.query.answers import Answer
from evostudio.query.results import resources, tidy
from evostudio.rdf.terms import Term, is_iri
from evostudio.store.anytime import AnyTime
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.time.wording import in_words, years

_SHOWN = 25


class ExplanationView(QSplitter):
    opened = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._session = session
        self.text = named(QTextBrowser(openLinks=False), "Explanation")
        self.text.setPlaceholderText("Select an answer to see why it is one.")
        self.text.anchorClicked.connect(
            lambda url: self.opened.emit(QUrl.fromPercentEncoding(url.toEncoded()))
        )
        self.canvas = Canvas(session, editing=False)
        self.canvas.concept_opened.connect(self.opened)
        self.addWidget(self.text)
        self.addWidget(self.canvas)
        self.setSizes([170, 250])
        self.canvas.hide()

    def explain(self, answer: Answer | None, version: Version) -> None:
        if answer is None:
            self.text.clear()
            self.canvas.hide()
            return
        view = View(Snapshot(self._session.store, version), self._session.language)
        self.text.setHtml("".join(_paragraphs(view, answer)))
        why, evolution = answer.why, Evolution(view.snapshot)
        concepts = [member for group in why.groups for member in group]
        concepts += [end for edge in why.edges for end in (edge.source, edge.target)]
        concepts = [
            c for c in dict.fromkeys(concepts or resources([answer])) if evolution.touching(c)
        ]
        self.canvas.setVisible(bool(concepts))
        if concepts:
            self.canvas.show_concepts(concepts, snapshot=view.snapshot)
            self.canvas.highlight(concepts, why.edges)


def _paragraphs(view: View, answer: Answer) -> Iterator[str]:
    evolution, why = Evolution(view.snapshot), answer.why
    renderer = Renderer(AnyTime(view.snapshot), view.labels)

    def name(term: Term) -> str:
        if not is_iri(term):
            return markup(renderer.value(term))
        lived = years(evolution.declared(term) or evolution.lifespan(term))
        return link(view.labels(term), term) + span(f" {lived}" * bool(lived), "muted")

    def section(title: str, lines: list[str]) -> str:
        more = [span(f"and {len(lines) - _SHOWN:,} more", "muted")] * (len(lines) > _SHOWN)
        listed = "".join(f"<br>&nbsp;&nbsp;{line}" for line in lines[:_SHOWN] + more)
        return f'<div style="margin-bottom: 5px"><b>{span(title)}</b>{listed}</div>' * bool(lines)

    def age(term: Term) -> float:
        start = bounds(evolution.lifespan(term))[0]
        return -inf if start is None else start

    groups = [sorted(group, key=age) for group in why.groups if group[1:]]
    # A path is told in its own order, and a forest in that of time.
    edges = sorted(why.edges, key=lambda edge: age(edge.target)) if groups else why.edges
    yield section("Taken as one concept", [" + ".join(map(name, group)) for group in groups])
    facts = []
    for triple in why.facts[: _SHOWN + 1]:
        verb = span(f" {AXIOM_TITLES.get(triple[1]) or view.labels(triple[1])} ", "keyword")
        valid = "; ".join(
            in_words(view.snapshot.validity(triple), view.snapshot.store.catalog.dimensions())
        )
        subject = markup(renderer.value(triple[0]))
        facts.append(
            subject + verb + markup(spell_value(renderer, triple)) + span(f"  {valid}", "muted")
        )
    yield section("Facts, and who supplied them", facts)
    steps = [
        name(edge.source)
        + span(f" {VERBS[edge.kind]} ", "keyword")
        + name(edge.target)
        + span(f"  weight {spell_weight(edge.weight)}" * (edge.weight != 1), "muted")
        for edge in edges
    ]
    yield section(f"Evolution, at a cost of {tidy(answer.cost)}", steps)
    if not why.edges:
        yield span("This answer uses no evolution.", "muted")
    if not why.facts and not why.edges:
        yield section(
            "Open", [link(view.labels(term), term) for term in dict.fromkeys(resources([answer]))]
        )

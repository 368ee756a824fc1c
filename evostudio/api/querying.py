"""`Project`: queries."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from evostudio.api.core import Core, Revision
from evostudio.errors import InputError
from evostudio.ontology.labels import Labels
from evostudio.progress import Progress, silent
from evostudio.query import saved
from evostudio.store import versions
from evostudio.store.anytime import AnyTime
from evostudio.store.versions import At

if TYPE_CHECKING:
    from evostudio.query.results import Result


class Querying(Core):
    def query(
        self,
        text: str,
        *,
        top: int | None = None,
        at: At | None = None,
        as_of: Revision = None,
        tag: str | None = None,
        evolution: bool = True,
        progress: Progress = silent,
    ) -> Result:
        """Run an evolution-aware, an evolution-unaware or a SPARQL query, whichever it is."""
        from evostudio.query.answers import Setting
        from evostudio.query.languages import prepare
        from evostudio.query.results import Result, resources

        if top is not None and top < 0:
            raise InputError("top cannot be negative")
        snapshot = self._snapshot(at, as_of, tag)
        given = self.dimensions if tag else versions.days_by_dimension(self._store, at or ())
        fixed = frozenset(map(self.dimensions.index, given))
        answers = prepare(text, Setting(snapshot, fixed, evolution, progress))
        found = list(islice(answers.rows, top))
        complete = next(answers.rows, None) is None
        labels, named = Labels(snapshot, "en", Labels(AnyTime(snapshot))), set(resources(found))
        labels.load(named)
        return Result(answers.columns, complete, found, {term: labels(term) for term in named})

    def saved_queries(self) -> dict[str, str]:
        """Their texts, by name."""
        return saved.saved_queries(self._store)

    def save_query(self, name: str, text: str | None) -> None:
        """Keep a query in the project. `None` removes it."""
        saved.save_query(self._store, name, text)

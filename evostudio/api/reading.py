"""`Project`: snapshots, export and search."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from evostudio.api.core import Core, File, Revision
from evostudio.files.atomic import write_text
from evostudio.ontology.labels import Labels
from evostudio.ontology.search import search
from evostudio.rdf.writers.exporting import convert, format_for
from evostudio.store.versions import At

if TYPE_CHECKING:
    import rdflib


class Reading(Core):
    def snapshot(
        self, at: At | None = None, *, as_of: Revision = None, tag: str | None = None
    ) -> rdflib.Graph:
        """A read-only graph of what holds at a date (today), as of a commit (the latest)."""
        from evostudio.store.graph import as_graph

        return as_graph(self._snapshot(at, as_of, tag))

    def export(
        self,
        file: File | None = None,
        *,
        format: str | None = None,
        at: At | None = None,
        as_of: Revision = None,
        tag: str | None = None,
    ) -> str:
        """The text of a snapshot, which is also saved if `file` is given.

        Triples that the format cannot carry are reported to the `evostudio` logger.
        """
        snapshot, path = self._snapshot(at, as_of, tag), None if file is None else Path(file)
        format = format or format_for(path)
        text, note = convert(snapshot.triples(), snapshot.prefixes.declared, format)
        if path:
            write_text(path, text)
        for warning in filter(None, (note, *snapshot.warnings())):
            logging.getLogger("evostudio").warning("%s", warning)
        return text

    def search(
        self, text: str, *, at: At | None = None, as_of: Revision = None, limit: int = 30
    ) -> list[tuple[str, str]]:
        """The IRIs and labels of the entities that best match `text`."""
        snapshot = self._snapshot(at, as_of)
        labels = Labels(snapshot)
        return [(h.entity[1:-1], labels(h.entity)) for h in search(snapshot, labels, text, limit)]

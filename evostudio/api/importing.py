"""`Project`: bringing files in."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from evostudio.api.core import Core, File
from evostudio.diff.comparison import Comparison
from evostudio.diff.entries import Entry
from evostudio.diff.result import Change, Diff
from evostudio.diff.review import sieve
from evostudio.errors import InputError
from evostudio.progress import Progress, silent
from evostudio.releases.importing import Edits, Options, import_files
from evostudio.releases.sources import Source, propose, read_manifest
from evostudio.store import versions
from evostudio.store.records import Commit
from evostudio.store.versions import Date
from evostudio.time.days import format_day

_log = logging.getLogger("evostudio")
Review = Callable[[Diff], Iterable[Change]]


@dataclass(frozen=True)
class Release:
    """An imported release. `date` is in ISO 8601, since not every year fits `datetime.date`."""

    tag: str | None
    date: str
    commit: int


class Importing(Core):
    def import_file(
        self,
        file: File,
        *,
        date: Date | None = None,
        tag: str | None = None,
        base: str | None = None,
        add: bool = False,
        message: str | None = None,
        edits: Edits = None,
        review: Review | None = None,
        progress: Progress = silent,
    ) -> Commit:
        """Import a release, or with `add` merge a file in. `edits` is "keep" or "drop".

        `review` is shown the changes first, and returns those to accept.
        """
        source = Source(Path(file), None if date is None else versions.to_day(date), tag)
        sift = sieve(partial(_rejected, review), add) if review else None
        return self._import([source], Options(base, message, edits, add, sift), progress)[0]

    def import_releases(
        self,
        source: File,
        *,
        base: str | None = None,
        message: str | None = None,
        edits: Edits = None,
        progress: Progress = silent,
    ) -> list[Commit]:
        """Import all the releases of a `file,version,date` table or a folder, or none of them."""
        path = Path(source)
        sources = propose([path]) if path.is_dir() else read_manifest(path)
        if undated := [found.path for found in sources if found.day is None]:
            raise InputError("has no date in it or its name; list it in releases.csv", undated[0])
        return self._import(sources, Options(base, message, edits), progress)

    def releases(self) -> list[Release]:
        """The releases, oldest first."""
        return [Release(r.tag, format_day(r.day), r.commit) for r in self._store.catalog.releases()]

    def _import(self, sources: list[Source], options: Options, progress: Progress) -> list[Commit]:
        outcome = import_files(self._store, sources, options, progress)
        for note in outcome.notes:
            _log.warning("%s", note)
        return outcome.commits


def _rejected(review: Review, comparison: Comparison) -> set[Entry]:
    diff = Diff(comparison)
    answer, offered = review(diff), diff.changes
    accepted = list(answer) if isinstance(answer, Iterable) else [answer]
    if not all(isinstance(c, Change) for c in accepted) or not set(accepted) <= set(offered):
        raise InputError("review must return the changes to accept, taken from its diff.changes")
    numbers = {change.number for change in accepted}
    return {entry for entry, number in comparison.numbers.items() if number not in numbers}

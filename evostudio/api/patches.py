"""`Project`: patches, compaction and the history as text."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import Self

from evostudio.api.core import Core, File, Revision
from evostudio.changes import patch_files
from evostudio.changes.patch_files import Conditions, Equivalence, Reduction
from evostudio.errors import InputError
from evostudio.files.atomic import write_text
from evostudio.progress import Progress, silent
from evostudio.store import compaction, versions
from evostudio.store.compaction import Compaction
from evostudio.store.history_text import dump_history, load_history
from evostudio.store.patching import apply_patch
from evostudio.store.records import Commit
from evostudio.store.runs import Rule
from evostudio.store.versions import Date
from evostudio.time.element import ALWAYS, Element


class Patches(Core):
    def apply(
        self,
        patch: File,
        *,
        date: Date | None = None,
        valid: str | None = None,
        message: str | None = None,
        progress: Progress = silent,
    ) -> Commit | None:
        """Apply an RDF Patch: always, from `date` to the next release, or over a typed time."""
        region = self._patch_region(date, valid)
        applied = apply_patch(self._store, Path(patch), region, message, progress)
        if applied.note:
            logging.getLogger("evostudio").warning("%s", applied.note)
        return applied.commit

    @staticmethod
    def reduce(
        patch: File,
        *,
        present: File | None = None,
        absent: File | None = None,
        over: File | None = None,
        semantic: bool = False,
    ) -> Reduction:
        """The shortest patch that does the same to every base that meets the conditions."""
        conditions = Conditions(_path(present), _path(absent), _path(over), semantic)
        return patch_files.reduce_file(Path(patch), conditions)

    @staticmethod
    def equivalent(
        first: File,
        second: File,
        *,
        present: File | None = None,
        absent: File | None = None,
        over: File | None = None,
        semantic: bool = False,
    ) -> Equivalence:
        """Whether two patches do the same to every base that meets the conditions."""
        conditions = Conditions(_path(present), _path(absent), _path(over), semantic)
        return patch_files.compare_files(Path(first), Path(second), conditions)

    def compact(
        self,
        file: File | None = None,
        *,
        by: str | None = None,
        first: Revision = None,
        last: Revision = None,
        progress: Progress = silent,
    ) -> Compaction:
        """Write a copy with commits merged by day, week, month or range. No file: only preview."""
        ends = (
            None if end is None else versions.revision(self._store, end) for end in (first, last)
        )
        rule = Rule(by, *ends)
        if file is None:
            return compaction.preview(self._store, rule, progress)
        return compaction.compact(self._store, rule, Path(file), progress)

    def dump(self, file: File | None = None, *, progress: Progress = silent) -> str:
        """The whole history as text, which is also saved if `file` is given."""
        text = dump_history(self._store, progress)
        if file is not None:
            write_text(Path(file), text)
        return text

    @classmethod
    def load(cls, path: File, history: File, *, progress: Progress = silent) -> Self:
        """Make a new project at `path` from the text that `dump` wrote."""
        load_history(Path(history), Path(path), progress)
        return cls(path)

    def _patch_region(self, date: Date | None, valid: str | None) -> Element:
        if date is not None and valid is not None:
            raise InputError("give a date or a valid time, not both")
        if valid is not None:
            from evostudio.time.parsing import parse_element

            return parse_element(valid, len(self.dimensions))
        if date is None:
            return ALWAYS
        day = versions.to_day(date)
        return Element.box((day, self._store.catalog.next_release_day(day)))


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)

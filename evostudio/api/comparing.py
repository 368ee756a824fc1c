"""`Project`: differences between versions and between files."""

from __future__ import annotations

import logging
from pathlib import Path

from evostudio.api.core import Core, File
from evostudio.diff.comparison import Side, compare_sides
from evostudio.diff.files import file_listing
from evostudio.diff.result import Diff
from evostudio.rdf.vocabulary import DEFAULT_BASE


class Comparing(Core):
    def diff(self, old: str, new: str) -> Diff:
        """Compare two versions, each a tag, `DATE`, `DATE@REV` or `@REV`."""
        a, b = (Side.of_version(self._store, str(version)) for version in (old, new))
        return _compared(a, b)

    @staticmethod
    def diff_files(old: File, new: File, *, base: str | None = None) -> Diff:
        """Compare two ontology files."""
        a, b = (Side.of_file(Path(file), base or DEFAULT_BASE) for file in (old, new))
        return _compared(a, b)

    @staticmethod
    def list_file(file: File, *, base: str | None = None) -> str:
        """An ontology file as sorted, labelled lines, for git to compare."""
        return file_listing(Path(file), base or DEFAULT_BASE)


def _compared(old: Side, new: Side) -> Diff:
    for note in old.notes + new.notes:
        logging.getLogger("evostudio").warning("%s", note)
    return Diff(compare_sides(old, new))

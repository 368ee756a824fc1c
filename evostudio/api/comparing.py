"""`Project`: differences between versions and between files."""

from __future__ import annotations

from pathlib import Path

from evostudio.api.core import Core, File
from evostudio.diff.result import Diff
from evostudio.diff.triples import compare
from evostudio.rdf.prefixes import Prefixes
from evostudio.rdf.reader import read_file
from evostudio.rdf.vocabulary import DEFAULT_BASE
from evostudio.store import versions
from evostudio.store.snapshot import Snapshot


class Comparing(Core):
    def diff(self, old: str, new: str) -> Diff:
        """Compare two versions, each a tag, `DATE`, `DATE@REV` or `@REV`."""
        a, b = (Snapshot(self._store, versions.version(self._store, str(v))) for v in (old, new))
        prefixes = Prefixes(a.prefixes.declared | b.prefixes.declared)
        return Diff(compare(a.triples(), b.triples()), prefixes)

    @staticmethod
    def diff_files(old: File, new: File, *, base: str | None = None) -> Diff:
        """Compare two ontology files."""
        a, b = (read_file(Path(file), base or DEFAULT_BASE) for file in (old, new))
        return Diff(compare(a.triples, b.triples), Prefixes(a.prefixes | b.prefixes))

"""What a project keeps beside the log: dimensions, releases, tags, prefixes and settings."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping

from evostudio.errors import InputError
from evostudio.rdf.terms import iri
from evostudio.rdf.vocabulary import DEFAULT_BASE
from evostudio.store.connection import Connection
from evostudio.store.log import Log
from evostudio.store.records import Release, Version
from evostudio.time.days import Day, today
from evostudio.time.element import Point


class Catalog:
    def __init__(self, connection: Connection, log: Log) -> None:
        self._connection, self._log = connection, log

    def setting(self, section: str, name: str) -> str | None:
        return self.section(section).get(name)

    def section(self, section: str) -> dict[str, str]:
        sql = "select name, value from settings where section = ? order by name"
        return dict(self._connection.rows(sql, section))

    def set(self, section: str, name: str, value: str) -> None:
        row = {"section": section, "name": name, "value": value}
        with self._connection.transaction():
            self._connection.db.table("settings").insert(row, replace=True)

    def unset(self, section: str, name: str) -> None:
        with self._connection.transaction():
            sql = "delete from settings where section = ? and name = ?"
            self._connection.run(sql, section, name)

    def base(self) -> str:
        """The IRI against which relative IRIs resolve when nothing else says."""
        return self.setting("project", "base") or DEFAULT_BASE

    def adopt_base(self, base: str | None) -> None:
        """Make `base` the project's, unless it has one."""
        if base and iri(base) and not self.setting("project", "base"):
            self.set("project", "base", base)

    def dimensions(self) -> list[str]:
        sql = "select name from dimensions order by position"
        return [name for (name,) in self._connection.rows(sql)]

    def add_dimension(self, name: str) -> None:
        """Add a valid-time dimension. Everything stored so far holds at all of its points."""
        if not re.fullmatch(r"[^\W\d][\w-]*", name):
            raise InputError(f"“{name}” cannot name a dimension; use one word, such as efficacy")
        with self._connection.transaction():
            taken = [known.casefold() for known in self.dimensions()]
            if name.casefold() in (*taken, "transaction"):
                raise InputError(f"the project already has a dimension named {name}")
            self._connection.db.table("dimensions").insert({"position": len(taken), "name": name})

    def completed(self, point: Point) -> Point:
        """`point`, with today in each dimension that it leaves out."""
        return point + (today(),) * (len(self.dimensions()) - len(point))

    def releases(self, as_of: int | None = None) -> list[Release]:
        """The releases in force, by date, and within a date in the order of import."""
        as_of = self._log.head() if as_of is None else as_of
        sql = "select commit_id, day, tag from releases where commit_id <= ?"
        rows = self._connection.rows(sql, as_of)
        gone = self._log.taken_back_among([row[0] for row in rows], as_of)
        found = [Release(commit, int(day), tag) for commit, day, tag in rows if commit not in gone]
        return sorted(found, key=lambda release: (release.day, release.commit))

    def next_release_day(self, day: Day) -> Day | None:
        return next((release.day for release in self.releases() if release.day > day), None)

    def add_release(self, release: Release) -> None:
        row = {"commit_id": release.commit, "day": str(release.day), "tag": release.tag}
        self._connection.db.table("releases").insert(row)

    def version_of(self, release: Release) -> Version:
        return Version((release.day,) * len(self.dimensions()), release.commit)

    def tags(self) -> dict[str, Version]:
        """The tags of releases, then the user's own."""
        count = len(self.dimensions())
        found = {r.tag: Version((r.day,) * count, r.commit) for r in self.releases() if r.tag}
        for name, commit, text in self._connection.rows("select * from tags order by rowid"):
            point = tuple(json.loads(text))
            found[name] = Version(point + point[:1] * (count - len(point)), commit)
        return found

    def add_prefixes(self, prefixes: Mapping[str, str], commit: int = 0) -> None:
        """Remember prefixes; with `commit`, for as long as that commit stays in force.

        An empty namespace withdraws a prefix.
        """
        rows = [(commit, name, namespace) for name, namespace in prefixes.items()]
        sql = "insert into prefixes (commit_id, name, namespace) values (?, ?, ?)"
        with self._connection.transaction():
            self._connection.run_many(sql, rows)

    def prefixes(self, version: Version) -> dict[str, str]:
        """Those of the releases up to the date, later ones winning, and then the user's own.

        Releases that declare none, as N-Triples files do, borrow from the next one that does.
        """
        sql = "select commit_id, name, namespace from prefixes where commit_id <= ? order by id"
        declared: dict[int, list[tuple[str, str]]] = {}
        for commit, name, namespace in self._connection.rows(sql, version.commit):
            declared.setdefault(commit, []).append((name, namespace))
        releases = [r for r in self.releases(version.commit) if r.commit in declared]
        used = [r for r in releases if r.day <= version.point[0]] or releases[:1]
        own = declared.keys() - {r.commit for r in releases}
        own -= self._log.taken_back_among(own, version.commit)
        found: dict[str, str] = {}
        for commit in [release.commit for release in used] + sorted(own, key=lambda c: (not c, c)):
            for name, namespace in declared[commit]:
                found.pop(name, None)
                found[name] = namespace
        return {name: namespace for name, namespace in found.items() if namespace}

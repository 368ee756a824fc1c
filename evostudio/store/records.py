"""The values that a project keeps about its history."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from evostudio.time.days import Day
from evostudio.time.element import Point


class Kind(StrEnum):
    EDIT = "edit"
    RELEASE = "release"
    UNDO = "undo"
    REDO = "redo"
    REVERT = "revert"


@dataclass(frozen=True)
class Commit:
    """One entry of the log. `added` and `removed` count triples."""

    number: int
    recorded: datetime
    author: str
    message: str
    kind: Kind
    target: int | None
    """The commit that this one takes back, if it does."""
    added: int
    removed: int


@dataclass(frozen=True)
class Release:
    commit: int
    day: Day
    tag: str | None


@dataclass(frozen=True)
class Version:
    """A point of valid time, as known at a commit. Commit 0 is the empty project."""

    point: Point
    commit: int

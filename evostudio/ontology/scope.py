"""The valid time over which an edit made in the window applies."""

from __future__ import annotations

from enum import Enum

from evostudio.store.snapshot import Snapshot
from evostudio.time.element import ALWAYS, Element


class Scope(Enum):
    FROM_DATE = "from this date"
    ONWARD = "from this date, past later releases"
    ALWAYS = "always"


def region_of(scope: Scope | Element, snapshot: Snapshot) -> Element:
    """`FROM_DATE` stops at the next release, which says for itself what holds from then on."""
    if isinstance(scope, Element):
        return scope
    if scope is Scope.ALWAYS:
        return ALWAYS
    first, *others = snapshot.version.point
    end = snapshot.store.catalog.next_release_day(first) if scope is Scope.FROM_DATE else None
    return Element.box((first, end), *((day, None) for day in others))

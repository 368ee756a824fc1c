"""What a project remembers of the graphs that it was published to. It holds no credentials."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from typing import Any

from evostudio.publishing.contents import Contents
from evostudio.store.records import Version
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import Store

_SECTION = "published"


@dataclass(frozen=True)
class Delivery:
    """A version that was sent, whole or as a change, and the fingerprint of its triples."""

    point: list[int]
    commit: int
    fingerprint: str
    whole: bool

    def contents(self, store: Store) -> Contents | None:
        """None if the version is no longer what it was, as in a compacted copy."""
        version = Version(store.catalog.completed(tuple(self.point)), self.commit)
        found = Contents(Snapshot(store, version).triples())
        return found if found.fingerprint == self.fingerprint else None


@dataclass(frozen=True)
class Record:
    endpoint: str
    graph: str
    confirmed: Delivery | None = None
    served: str = ""
    """The fingerprint of the graph as it was read back after the confirmed delivery."""
    pending: tuple[Delivery, ...] = ()
    """Deliveries begun since, of which any part may have arrived."""

    def versions(self, store: Store, *, pending: bool) -> list[Contents]:
        """What the confirmed delivery held and, if asked, the pending ones."""
        deliveries = filter(None, (self.confirmed, *(self.pending if pending else ())))
        return [found for delivery in deliveries if (found := delivery.contents(store))]

    @property
    def uploading(self) -> bool:
        return any(delivery.whole for delivery in self.pending)


def recall(store: Store, endpoint: str, graph: str) -> Record:
    text = store.catalog.setting(_SECTION, f"{endpoint} {graph}")
    if text is None:
        return Record(endpoint, graph)
    saved: dict[str, Any] = json.loads(text)
    confirmed = saved["confirmed"] and Delivery(**saved["confirmed"])
    pending = tuple(Delivery(**delivery) for delivery in saved["pending"])
    return Record(endpoint, graph, confirmed, saved["served"], pending)


def remember(store: Store, record: Record) -> None:
    name = f"{record.endpoint} {record.graph}"
    with store.transaction():
        store.catalog.set(_SECTION, name, json.dumps(asdict(record)))
        store.catalog.set("project", _SECTION, name)


def last_target(store: Store) -> tuple[str, str]:
    """The endpoint and graph that were last written to, or empty texts."""
    endpoint, _, graph = (store.catalog.setting("project", _SECTION) or "").partition(" ")
    return endpoint, graph

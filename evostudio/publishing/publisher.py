"""Read the served graph, check it, send what differs, and read it back."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from evostudio.errors import Cancelled, ConflictError
from evostudio.progress import Progress, silent
from evostudio.publishing import checking, updates
from evostudio.publishing.change import change_between
from evostudio.publishing.contents import Contents
from evostudio.publishing.ledger import Delivery, recall, remember
from evostudio.publishing.remote import RemoteGraph
from evostudio.publishing.transport import ServerError
from evostudio.store.snapshot import Snapshot
from evostudio.wording import counted

_RETRY = "The graph may have changed in part; it is safe to publish again"
_TURNED_AWAY = (301, 302, 307, 308, 401, 403, 404, 405, 413, 415)


@dataclass(frozen=True)
class Publication:
    """What was sent, or would be: a `snapshot`, a `change` or `nothing`. Counts are by value."""

    endpoint: str
    graph: str
    sent: str
    added: int
    removed: int
    triples: int
    dry_run: bool

    def __str__(self) -> str:
        place, size = f"{self.graph} at {self.endpoint}", counted(self.triples, "triple")
        if self.sent == "nothing":
            return f"{place} is up to date ({size})"
        verb = "Would send" if self.dry_run else "Sent"
        counts = f"{counted(self.added, 'triple')} added, {self.removed:,} removed"
        return f"{verb} the {self.sent} to {place} ({counts})"


def publish(
    snapshot: Snapshot,
    remote: RemoteGraph,
    *,
    force: bool = False,
    dry_run: bool = False,
    progress: Progress = silent,
) -> Publication:
    progress(0, "Reading the project")
    publisher = _Publisher(snapshot, remote, progress)
    text = publisher.plan(force)
    if not dry_run:
        publisher.deliver(text)
    wanted, served = publisher.wanted, publisher.served
    sent = "snapshot" if text is None else "change" if text else "nothing"
    counts = len(wanted.beyond(served)), len(served.beyond(wanted)), len(wanted.triples)
    return Publication(remote.endpoint, remote.name, sent, *counts, dry_run)


class _Publisher:
    def __init__(self, snapshot: Snapshot, remote: RemoteGraph, progress: Progress) -> None:
        self._snapshot, self._store = snapshot, snapshot.store
        self._remote, self._progress = remote, progress
        self._record = recall(self._store, remote.endpoint, remote.name)
        self.wanted = Contents(snapshot.triples())
        self.served = self._read(0.2, "Checking the graph on the server")

    def plan(self, force: bool) -> str | None:
        """The update to send, which may be empty; or None, to send the snapshot."""
        record, served, wanted = self._record, self.served, self.wanted
        untouched = record.served == served.fingerprint
        sent = record.versions(self._store, pending=not untouched)
        if untouched:
            return self._update(sent)
        if checking.left_unfinished(record, sent, served):
            incomplete = record.uploading and not served.equals_by_value(wanted)
            return None if incomplete else self._update(sent)
        first = record.confirmed is None
        if served.fingerprint == wanted.fingerprint or (first and served.equals_by_value(wanted)):
            return ""
        if force or (first and not served.triples):
            return None
        raise self._conflict()

    def _update(self, sent: list[Contents]) -> str | None:
        served, wanted = self.served, self.wanted
        try:
            change = change_between(served, wanted, sent)
            return updates.update(self._remote.term, change, served, wanted) if change else ""
        except updates.TooIntricate:
            return None

    def deliver(self, text: str | None) -> None:
        record, version, served = self._record, self._snapshot.version, self.served
        whole = text is None
        delivery = Delivery(list(version.point), version.commit, self.wanted.fingerprint, whole)
        if text != "":
            self._progress(0.5, "Sending")
            # Written first, so that whatever stops this run, the next knows what may be there.
            pending = (*(earlier for earlier in record.pending if earlier != delivery), delivery)
            remember(self._store, replace(record, pending=pending))
            try:
                self._send(text)
                served = self._read_back()
            except Cancelled:
                raise ServerError(f"cancelled while sending. {_RETRY}") from None
        done = replace(record, confirmed=delivery, served=served.fingerprint, pending=())
        remember(self._store, done)

    def _send(self, text: str | None) -> None:
        waiting = partial(self._progress, 0.5, "Sending")
        try:
            if text is None:
                self._remote.replace(self.wanted.triples, waiting)
            else:
                self._remote.update(text, waiting)
        except ServerError as error:
            if error.status in _TURNED_AWAY:
                remember(self._store, self._record)
                raise
            raise ServerError(f"{str(error).rstrip('.')}. {_RETRY}", error.status) from None

    def _read_back(self) -> Contents:
        try:
            served = self._read(0.8, "Reading the graph back")
        except ServerError as error:
            cause = f"all was sent, but {str(error).rstrip('.')}. It is safe to publish again"
            raise ServerError(cause, error.status) from None
        if found := checking.differences(served, self.wanted, self._snapshot.prefixes):
            raise ServerError(
                f"{self._remote.endpoint} accepted the request, but the graph differs from what "
                f"was sent in {counted(len(found), 'triple')}, such as ({found[0][:300]})"
            )
        return served

    def _read(self, fraction: float, step: str) -> Contents:
        self._progress(fraction, step)
        return Contents(self._remote.read(partial(self._progress, fraction, step)))

    def _conflict(self) -> ConflictError:
        confirmed, place = self._record.confirmed, f"{self._remote.name} at {self._remote.endpoint}"
        if confirmed:
            cause = "was changed by someone else since it was last published"
        else:
            cause = f"holds {counted(len(self.served.triples), 'triple')} from elsewhere"
        expected = (confirmed.contents(self._store) or self.wanted) if confirmed else Contents(())
        found = checking.differences(self.served, expected, self._snapshot.prefixes)
        return ConflictError(f"the graph {place} {cause}", found or ["a literal was respelled"])

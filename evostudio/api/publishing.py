"""`Project`: publishing to a SPARQL store."""

from __future__ import annotations

from typing import TYPE_CHECKING

from evostudio.api.core import Core, Revision
from evostudio.progress import Progress, silent
from evostudio.store.versions import At

if TYPE_CHECKING:
    from evostudio.publishing.publisher import Publication


class Publishing(Core):
    def publish(
        self,
        endpoint: str,
        graph: str,
        *,
        tag: str | None = None,
        at: At | None = None,
        as_of: Revision = None,
        force: bool = False,
        dry_run: bool = False,
        timeout: float = 60,
        user: str | None = None,
        password: str | None = None,
        token: str | None = None,
        query_url: str | None = None,
        update_url: str | None = None,
        store_url: str | None = None,
        progress: Progress = silent,
    ) -> Publication:
        """Bring a named graph in a SPARQL 1.1 store to a version. After a failure, call it again.

        Raises `ConflictError` if others wrote to the graph, unless `force` says to replace it.
        """
        from evostudio.publishing.addresses import locate
        from evostudio.publishing.publisher import publish
        from evostudio.publishing.remote import RemoteGraph
        from evostudio.publishing.transport import Credentials, Transport

        transport = Transport(Credentials.of(user, password, token), timeout)
        remote = RemoteGraph(locate(endpoint, query_url, update_url, store_url), graph, transport)
        snapshot = self._snapshot(at, as_of, tag)
        return publish(snapshot, remote, force=force, dry_run=dry_run, progress=progress)

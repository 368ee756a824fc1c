"""One named graph on a server, through the SPARQL and Graph Store protocols."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from urllib.parse import urlencode

from evostudio.errors import InputError
from evostudio.publishing.addresses import Address, Services
from evostudio.publishing.transport import Reply, Request, ServerError, Transport
from evostudio.publishing.updates import replacement, statements
from evostudio.rdf.reader import read_string
from evostudio.rdf.terms import Triple, iri

Waiting = Callable[[], object]
_ABSENT = (404, 405, 501)
_RDF = "application/n-triples, text/turtle;q=0.8, application/rdf+xml;q=0.5, text/plain;q=0.2"


class RemoteGraph:
    def __init__(self, services: Services, name: str, transport: Transport) -> None:
        self.endpoint, self.name = str(services.root), name.strip()
        if self.name.startswith("<") and self.name.endswith(">"):
            self.name = self.name[1:-1]
        self.term = iri(self.name)
        self._services, self._transport = services, transport

    def read(self, waiting: Waiting) -> list[Triple]:
        query = f"CONSTRUCT {{ ?s ?p ?o }} WHERE {{ GRAPH {self.term} {{ ?s ?p ?o }} }}"
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": _RDF}
        request = Request("POST", urlencode({"query": query}).encode(), headers)
        try:
            reply = self._first(self._services.query, request, waiting)
        except ServerError as error:
            if error.status not in _ABSENT:
                raise
            advice = "Give the URL of the dataset or repository, or of its query service"
            raise ServerError(f"{str(error).rstrip('.')}. {advice}", error.status) from None
        return self._triples(reply)

    def update(self, text: str, waiting: Waiting) -> None:
        headers = {"Content-Type": "application/sparql-update; charset=utf-8"}
        self._first(self._services.update, Request("POST", text.encode(), headers), waiting)

    def replace(self, triples: Iterable[Triple], waiting: Waiting) -> None:
        """Through the Graph Store protocol, or as an update where the server lacks that."""
        if self._services.store:
            # N-Triples is Turtle, which more servers know, and which all of them read as UTF-8.
            headers = {"Content-Type": "text/turtle; charset=utf-8"}
            body = statements(triples).encode()
            request = Request("PUT", body, headers, urlencode({"graph": self.name}))
            try:
                self._first(self._services.store, request, waiting)
            except ServerError as error:
                if error.status not in _ABSENT or len(self._services.store) == 1:
                    raise
            else:
                return
        self.update(replacement(self.term, triples), waiting)

    def _first(self, addresses: list[Address], request: Request, waiting: Waiting) -> Reply:
        """The reply of the first address at which there is such a service."""
        errors = []
        for address in addresses:
            try:
                return self._transport.send(address, request, waiting)
            except ServerError as error:
                if error.status not in _ABSENT:
                    raise
                errors.append(error)
        raise errors[0]

    def _triples(self, reply: Reply) -> list[Triple]:
        try:
            if "html" in reply.media_type:
                raise InputError("it sent a web page")
            text = reply.body.decode("utf-8-sig")
            return read_string(text).triples if text.strip() else []
        except (InputError, UnicodeDecodeError):
            raise ServerError(
                f"{self.endpoint} did not answer a query with RDF, but with "
                f"{reply.media_type or 'something else'!r}; is it a SPARQL endpoint?"
            ) from None

"""From the one URL that a user knows, the URLs of a store's three services."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from urllib.parse import quote, unquote, urlsplit

from evostudio.errors import InputError

_PORTS = {"http": 80, "https": 443}
_SAFE = "/%:@!$&'()*+,;=?"
_RDF4J = re.compile(r"(.*/repositories/[^/]+)(?:/statements|/rdf-graphs/service)?")
_BLAZEGRAPH = re.compile(r"(.*/namespace/[^/]+|/blazegraph|/bigdata)(?:/sparql)?")
_SERVICE = re.compile(r"(.*?)(?:/(query|sparql|update|store|data|get))?")
_FUSEKI_PAGE = re.compile(r"/dataset(/[^/]+).*")


@dataclass(frozen=True)
class Address:
    """A URL. Its text leaves out the login and the parameters, since either may be a secret."""

    scheme: str
    host: str
    port: int
    path: str
    parameters: str = field(default="", repr=False)
    login: tuple[str, str] | None = field(default=None, repr=False)

    @classmethod
    def parse(cls, text: str) -> Address:
        text = text.strip()
        try:
            url = urlsplit(text if "://" in text else f"http://{text}")
            host = (url.hostname or "").encode("idna").decode()
            port = url.port or _PORTS.get(url.scheme, 0)
            # A later @ means a password with / ? or # in it, whose start was taken for the host.
            stray = "@" in url.path + url.fragment or ("@" in url.query and not url.path)
            if url.scheme not in _PORTS or not re.fullmatch(r"[\w.:%-]+", host) or stray:
                raise ValueError
            page = _FUSEKI_PAGE.fullmatch(url.fragment)
            path = quote(url.path.rstrip("/") + page[1] if page else url.path, _SAFE)
            parameters = quote(url.query, _SAFE)
        except ValueError:
            cause = "the server's address must be a URL such as https://example.org/dataset"
            raise InputError(cause) from None
        login = (unquote(url.username or ""), unquote(url.password or ""))
        return cls(url.scheme, host, port, path, parameters, login if any(login) else None)

    @property
    def origin(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}" + f":{self.port}" * (self.port != _PORTS[self.scheme])

    def __str__(self) -> str:
        return self.origin + self.path


@dataclass(frozen=True)
class Services:
    """Where each service may be, likeliest first. `root` is the same however it was given."""

    root: Address
    query: list[Address]
    update: list[Address]
    store: list[Address]


def locate(
    endpoint: str, query: str | None = None, update: str | None = None, store: str | None = None
) -> Services:
    given = Address.parse(endpoint)
    root, *guesses = _layout(given.path.rstrip("/"))
    found = (
        [Address.parse(url)] if url else [replace(given, path=root + end) for end in endings]
        for url, endings in zip((query, update, store), guesses, strict=True)
    )
    return Services(replace(given, path=root), *found)


def _layout(path: str) -> tuple[str, list[str], list[str], list[str]]:
    """The root of the store, and what follows it for queries, updates and whole graphs."""
    if found := _RDF4J.fullmatch(path):
        return found[1], [""], ["/statements"], ["/rdf-graphs/service"]
    if found := _BLAZEGRAPH.fullmatch(path):  # It has no Graph Store protocol.
        return found[1], ["/sparql"], ["/sparql"], []
    found = _SERVICE.fullmatch(path)
    assert found
    root, service = found.groups()
    # Fuseki always has a dataset in the path, and Oxigraph has none unless it is behind a proxy.
    stores = ["/data", "/store"] if root and service != "store" else ["/store", "/data"]
    queries = ["/sparql", "/query"] if service == "sparql" else ["/query", "/sparql"]
    return root, [*queries, ""], ["/update", "/sparql", ""], stores

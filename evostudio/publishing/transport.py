"""HTTP requests that time out, can be cancelled, and keep credentials to their own server."""

from __future__ import annotations

import os
import re
import socket
import threading
from base64 import b64encode
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from html import unescape
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from io import BytesIO
from urllib.parse import parse_qsl, urljoin

from evostudio.errors import EvoStudioError, InputError
from evostudio.publishing.addresses import Address

_REDIRECTS = (301, 302, 307, 308)
_MAX_REDIRECTS = 5
_MAX_TIMEOUT = 86_400


class ServerError(EvoStudioError):
    """A server that cannot be reached, or that refuses. `status` is HTTP's, if it gave one."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Credentials:
    user: str = ""
    password: str = field(default="", repr=False)
    token: str = field(default="", repr=False)

    @classmethod
    def of(cls, user: str | None, password: str | None, token: str | None) -> Credentials:
        """Those given, completed from the environment."""
        known = {n: os.getenv(f"EVOSTUDIO_SPARQL_{n}", "") for n in ("USER", "PASSWORD", "TOKEN")}
        token = (token or ("" if user or password else known["TOKEN"])).strip()
        if not re.fullmatch(r"[!-~]*", token):
            raise InputError("the token holds a space or a character that HTTP cannot carry")
        return cls(user or known["USER"], password or known["PASSWORD"], token)

    @property
    def header(self) -> str:
        if self.token:
            return f"Bearer {self.token}"
        pair = f"{self.user}:{self.password}".encode(errors="surrogateescape")
        return f"Basic {b64encode(pair).decode()}" if self.user or self.password else ""


@dataclass(frozen=True)
class Request:
    method: str
    body: bytes
    headers: dict[str, str]
    parameters: str = ""


@dataclass(frozen=True)
class Reply:
    status: int
    reason: str
    media_type: str
    location: str
    body: bytes


class Transport:
    def __init__(self, credentials: Credentials, timeout: float) -> None:
        if not 0 < timeout <= _MAX_TIMEOUT:
            raise InputError(f"the time-out must be over 0 and at most {_MAX_TIMEOUT:,} seconds")
        self._credentials, self._timeout = credentials, timeout

    def send(self, address: Address, request: Request, waiting: Callable[[], object]) -> Reply:
        """The successful reply. `waiting` is called meanwhile, and may raise to give up."""
        secrets = self._secrets(address)
        try:
            return self._follow(address, request, waiting)
        except ServerError as error:
            # A server may quote the request in its complaint.
            text = re.sub("|".join(map(re.escape, secrets)) or "$^", "***", str(error))
            text = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip()
            raise ServerError(text[:600] + "…" * (len(text) > 600), error.status) from None

    def _follow(self, address: Address, request: Request, waiting: Callable[[], object]) -> Reply:
        for _ in range(_MAX_REDIRECTS):
            reply = self._exchange(address, request, waiting)
            if reply.status < 300:
                return reply
            if reply.status not in _REDIRECTS or not reply.location:
                raise ServerError(_refusal(address, reply), reply.status)
            address = _redirected(address, reply)
        raise ServerError(f"{address} redirects in a circle", reply.status)

    def _login(self, address: Address) -> Credentials:
        given = self._credentials
        if address.login is None:
            return given
        return Credentials(address.login[0], address.login[1] or given.password)

    def _secrets(self, address: Address) -> list[str]:
        login = self._login(address)
        values = [value for _, value in parse_qsl(address.parameters) if len(value) > 5]
        found = [login.password, login.header.partition(" ")[2], address.parameters, *values]
        return sorted(filter(None, found), key=len, reverse=True)

    def _exchange(self, address: Address, request: Request, waiting: Callable[[], object]) -> Reply:
        kind = HTTPSConnection if address.scheme == "https" else HTTPConnection
        connection = kind(address.host, address.port, timeout=self._timeout)
        outcome: Future[Reply] = Future()
        abandoned = threading.Event()

        def run() -> None:
            try:
                with closing(connection):
                    self._connect(connection, address)
                    if not abandoned.is_set():
                        outcome.set_result(self._talk(connection, address, request))
            except Exception as error:  # Raised again in the thread that waits.
                outcome.set_exception(error)

        threading.Thread(target=run, name="http-request", daemon=True).start()
        try:
            while not wait([outcome], 0.1).done:
                waiting()
        except BaseException:
            abandoned.set()
            if line := connection.sock:
                with suppress(OSError):
                    line.shutdown(socket.SHUT_RDWR)
            raise
        return outcome.result()

    def _connect(self, connection: HTTPConnection, address: Address) -> None:
        try:
            connection.connect()
        except OSError as error:
            raise ServerError(f"cannot reach {address}: {error.strerror or error}") from error

    def _talk(self, connection: HTTPConnection, address: Address, request: Request) -> Reply:
        headers = {"User-Agent": "EvoStudio", "Content-Length": str(len(request.body))}
        if authorization := self._login(address).header:
            headers["Authorization"] = authorization
        parameters = "&".join(filter(None, (address.parameters, request.parameters)))
        target = (address.path or "/") + f"?{parameters}" * bool(parameters)
        try:
            # A server may refuse and hang up before it has read it all; its reply says why.
            with suppress(BrokenPipeError, ConnectionResetError):
                # From a stream, the time-out holds for each block and not for the whole upload.
                body = BytesIO(request.body)
                connection.request(request.method, target, body, headers | request.headers)
            with connection.getresponse() as reply:
                media_type = reply.getheader("Content-Type", "").partition(";")[0].strip().lower()
                location = reply.getheader("Location", "")
                return Reply(reply.status, reply.reason, media_type, location, reply.read())
        except TimeoutError as error:
            cause = f"{address} timed out: no answer within {self._timeout:g} s"
            raise ServerError(cause) from error
        except (OSError, HTTPException) as error:
            raise ServerError(f"the connection to {address} broke off: {error}") from error


def _redirected(address: Address, reply: Reply) -> Address:
    try:
        target = Address.parse(urljoin(str(address), reply.location))
    except (InputError, ValueError):
        raise ServerError(f"{address} redirects to no usable URL", reply.status) from None
    if target.origin != address.origin:
        cause = f"{address} redirects to another server; if you trust it, publish to {target}"
        raise ServerError(cause, reply.status)
    return replace(address, path=target.path)


def _refusal(address: Address, reply: Reply) -> str:
    text = reply.body[:20_000].decode(errors="replace")
    if "html" in reply.media_type:
        text = unescape(re.sub(r"(?is)<(style|script)\b.*?</\1>|<[^<>]*>", " ", text))
    said = f": {text}" if text.strip() else ""
    return f"{address} answered {reply.status} {reply.reason}{said}"

"""A real SPARQL server on loopback, and a proxy before it that can be made to misbehave."""

import http.client
import shutil
import socket
import subprocess
import sysconfig
import threading
import time
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlencode

import pyoxigraph as ox

from evostudio.rdf.blanks import canonical
from evostudio.rdf.reader import read_string


@dataclass
class Seen:
    method: str
    path: str
    headers: dict
    body: bytes

    @property
    def writes(self):
        return not self.body.startswith(b"query=")


class Server:
    def __init__(self, port):
        self.port, self.url = port, f"http://127.0.0.1:{port}"

    def ask(self, seen):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as line:
            line.request(seen.method, seen.path, seen.body, seen.headers)
            reply = line.getresponse()
            return reply.status, {"Content-Type": reply.getheader("Content-Type", "")}, reply.read()

    def update(self, text):
        headers = {"Content-Type": "application/sparql-update"}
        status, _, body = self.ask(Seen("POST", "/update", headers, text.encode()))
        assert status < 300, body

    def graph(self, name):
        path = f"/store?{urlencode({'graph': name})}"
        status, _, body = self.ask(Seen("GET", path, {"Accept": "application/n-triples"}, b""))
        return _shape(body) if status == 200 else set()


def stored(project, **version):
    """What a fresh store makes of a version."""
    store = ox.Store()
    store.load(project.export(format="nt", **version), ox.RdfFormat.N_TRIPLES)
    return _shape(store.dump(format=ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph()))


def _shape(data):
    return set(canonical(read_string(data.decode()).triples)) if data else set()


@contextmanager
def oxigraph():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    program = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or "oxigraph"
    process = subprocess.Popen(
        [program, "serve", "--bind", f"127.0.0.1:{port}"], text=True, stderr=subprocess.PIPE
    )
    with process:
        try:
            line = process.stderr.readline()
            assert "Listening" in line, line
            yield Server(port)
        finally:
            process.kill()


class Proxy(Server):
    """`answer` takes a request, and gives a status, headers and body, or None to hang up."""

    def __init__(self, port, server):
        super().__init__(port)
        self.server, self.answer, self.seen = server, server.ask, []

    @property
    def writes(self):
        return [seen for seen in self.seen if seen.writes]

    def on_next_write(self, answer):
        def once(seen):
            if not seen.writes:
                return self.server.ask(seen)
            self.answer = self.server.ask
            return answer(seen)

        self.answer = once


def stall(seen):
    time.sleep(3)


@contextmanager
def proxy_for(server):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            proxy.seen.append(seen := Seen(self.command, self.path, dict(self.headers), body))
            if reply := proxy.answer(seen):
                status, headers, body = reply
                with suppress(ConnectionError):
                    self.send_response(status)
                    for name, value in ({"Content-Length": len(body)} | headers).items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(body)

        do_PUT = do_POST

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        proxy = Proxy(listener.server_port, server)
        threading.Thread(target=listener.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield proxy
        finally:
            listener.shutdown()

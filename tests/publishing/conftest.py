from itertools import count

import pytest

from evostudio import Project
from tests.servers import oxigraph, proxy_for, stored

GRAPH = "http://example.org/graph?a=1&b#é"


@pytest.fixture(scope="session")
def running():
    with oxigraph() as server:
        yield server


@pytest.fixture
def server(running):
    running.update("DROP ALL")
    return running


@pytest.fixture
def proxy(server):
    with proxy_for(server) as proxy:
        yield proxy


@pytest.fixture
def site(tmp_path, write, proxy):
    """A project that publishes through the proxy."""
    with Project.create(tmp_path / "p.evo") as project:
        yield Site(project, write, proxy)


class Site:
    graph = GRAPH

    def __init__(self, project, write, proxy):
        self.project, self._write, self._proxy, self._years = project, write, proxy, count(1000)

    def release(self, text):
        self.project.import_file(self._write("release.ttl", text), date=str(next(self._years)))

    def publish(self, text=None, *, url=None, **options):
        """Publish, and check that the server then has that version."""
        if text is not None:
            self.release(text)
        result = self.project.publish(url or self._proxy.url, GRAPH, **options)
        version = {name: options[name] for name in ("tag", "at") if name in options}
        assert self._proxy.server.graph(GRAPH) == stored(self.project, **version)
        return result

    def meddle(self, update):
        self._proxy.server.update(f"PREFIX : <http://example.org/> WITH <{GRAPH}> {update}")

import socket
from base64 import b64encode

import pytest

from evostudio.errors import Cancelled, InputError
from evostudio.publishing.transport import ServerError
from tests.servers import proxy_for, stall

ONE, TWO = ":a :p [ :q 1 ] .", ":a :p [ :q 2 ] ."
SECRET = "s3cr3t-wörd"
BASIC = f"Basic {b64encode(f'ann:{SECRET}'.encode()).decode()}"
FUSEKI = {
    "/ds/query": "/query",
    "/ds/sparql": "/query",
    "/ds/update": "/update",
    "/ds/data": "/store",
}
RDF4J = {
    "/repositories/r": "/query",
    "/repositories/r/statements": "/update",
    "/repositories/r/rdf-graphs/service": "/store",
}


def route(proxy, paths):
    def answer(seen):
        path, mark, parameters = seen.path.partition("?")
        if path not in paths:
            return 404, {}, b""
        seen.path = (paths[path] or ("/update" if seen.writes else "/query")) + mark + parameters
        return proxy.server.ask(seen)

    proxy.answer = answer


def guard(proxy, expected):
    def answer(seen):
        given = seen.headers.get("Authorization")
        return proxy.server.ask(seen) if given == expected else (401, {}, f"not {given}".encode())

    proxy.answer = answer


def saved(site):
    return b"".join(file.read_bytes() for file in site.project.path.parent.glob("p.evo*"))


@pytest.mark.parametrize(
    ("paths", "given"),
    [
        (None, ["", "/", "/query", "/update", "/store", "/sparql"]),
        (FUSEKI, ["/ds", *FUSEKI, "/#/dataset/ds/query"]),
        (RDF4J, [*RDF4J]),
        ({"/blazegraph/sparql": ""}, ["/blazegraph/", "/blazegraph/sparql"]),
        ({"/bg/namespace/kb/sparql": ""}, ["/bg/namespace/kb", "/bg/namespace/kb/sparql"]),
        ({"/sparql": ""}, ["/sparql", ""]),
    ],
)
def test_every_url_of_a_store_names_the_same_store(site, proxy, paths, given):
    if paths:
        route(proxy, paths)
    sent = [
        site.publish(f":a :p [ :q {n} ] .", url=proxy.url + p).sent for n, p in enumerate(given)
    ]
    assert sent == ["snapshot"] + ["change"] * (len(given) - 1)


def test_separate_urls(site, proxy):
    route(proxy, {"/q": "/query", "/u": "/update", "/s": "/store"})
    with pytest.raises(ServerError, match=r"404.*Give the URL of the dataset"):
        site.publish(ONE)
    urls = {f"{name}_url": f"{proxy.url}/{name[0]}" for name in ("query", "update", "store")}
    assert [site.publish(text, **urls).sent for text in (ONE, TWO)] == ["snapshot", "change"]


def test_a_server_that_is_down(site):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(ServerError, match=r"cannot reach http://127.*refused"):
            site.publish(ONE, url=f"127.0.0.1:{unheard.getsockname()[1]}")


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (
            (403, {"Content-Type": "text/html"}, b"<p>Read\x1b\n only</p>"),
            "403 Forbidden: Read only",
        ),
        ((200, {"Content-Type": "text/html"}, b"Log in"), "is it a SPARQL endpoint"),
        ((200, {}, b'{"boolean": true}'), "is it a SPARQL endpoint"),
        ((200, {"Content-Length": 99}, b"<u:s> <u:p> <u:o> .\n"), "broke off"),
        ((307, {"Location": "/again"}, b""), "in a circle"),
    ],
)
def test_bad_replies(site, proxy, reply, message):
    proxy.answer = lambda seen: reply
    with pytest.raises(ServerError, match=message):
        site.publish(ONE)
    assert not proxy.writes


@pytest.mark.parametrize(
    "options",
    [
        {"endpoint": ""},
        {"endpoint": "file:///x"},
        {"endpoint": f"http://ann:{SECRET}/x@127.0.0.1"},
        {"graph": "no iri> }"},
        {"timeout": 0},
        {"timeout": float("nan")},
        {"token": f"{SECRET}\nmore"},
    ],
)
def test_bad_input_sends_nothing(site, proxy, options):
    with pytest.raises(InputError) as caught:
        site.project.publish(**{"endpoint": proxy.url, "graph": site.graph} | options)
    assert SECRET not in str(caught.value)
    assert not proxy.seen


def test_credentials_are_sent_but_neither_kept_nor_shown(site, proxy, monkeypatch):
    guard(proxy, BASIC)
    result = site.publish(ONE, url=proxy.url.replace("//", f"//ann:{SECRET}@") + "?key=k3y-k3y")
    assert result.endpoint == proxy.url
    assert all("key=k3y-k3y" in seen.path for seen in proxy.seen)
    monkeypatch.setenv("EVOSTUDIO_SPARQL_USER", "ann")
    monkeypatch.setenv("EVOSTUDIO_SPARQL_PASSWORD", SECRET)
    assert site.publish(TWO).sent == "change"
    guard(proxy, "Bearer t0k3n")
    with pytest.raises(ServerError, match=r"401 Unauthorized: not Basic \*\*\*$"):
        site.publish(ONE)
    monkeypatch.setenv("EVOSTUDIO_SPARQL_TOKEN", "t0k3n")
    site.publish()
    assert proxy.url.encode() in saved(site)
    assert not [s for s in (SECRET, BASIC[6:], "t0k3n", "k3y") if s.encode() in saved(site)]


def test_redirects_are_followed_only_within_a_server(site, proxy, server):
    with proxy_for(server) as other:
        proxy.answer = lambda seen: (307, {"Location": other.url + seen.path}, b"")
        with pytest.raises(ServerError, match=f"another server.*{other.url}"):
            site.publish(ONE, token="t0k3n")
        assert not other.seen
    proxy.answer = lambda seen: (
        (308, {"Location": seen.path[4:]}, b"") if seen.path[:4] == "/old" else server.ask(seen)
    )
    site.publish(url=f"{proxy.url}/old/store")


def test_cancelling_does_not_claim_that_nothing_changed(site, proxy):
    def progress(fraction, step):
        if proxy.writes:
            raise Cancelled

    proxy.on_next_write(stall)
    with pytest.raises(ServerError, match="cancelled while sending"):
        site.publish(ONE, progress=progress)
    site.publish()


def test_the_command(site, proxy, cli, monkeypatch):
    site.release(ONE)
    site.project.add_tag("one", at="1000")
    site.release(TWO)
    site.meddle("INSERT { :x :y :z } WHERE {}")
    command = ["publish", "p.evo", "--endpoint", proxy.url, "--graph", site.graph]
    assert "--force" in cli(*command, status=2).stderr
    assert "Sent the snapshot" in cli(*command, "--force", "--tag", "one").stdout
    assert "up to date" in cli(*command, "--as-of", 1).stdout
    assert "Would send the change" in cli(*command, "--dry-run").stdout
    guard(proxy, BASIC)
    assert "EVOSTUDIO_SPARQL_TOKEN" in cli(*command, status=2).stderr
    output = cli(*command, "--user", "ann", input=f"{SECRET}\n").output
    assert "2 triples added, 2 removed" in output
    assert SECRET not in output
    monkeypatch.setattr("evostudio.cli.publishing._at_terminal", lambda: True)
    assert "Sent the change" in cli(*command, "--at", "1000", input=f"ann\n{SECRET}\n").stdout

from evostudio import Project
from evostudio.gui.publish_form import PublishForm
from tests.servers import oxigraph, proxy_for, stored

GRAPH = "urn:vehicles"


def opened(user):
    form = PublishForm(user.window, user.session)
    form.open()
    return form


def test_publishing_past_a_refusal_and_a_foreign_graph(user):
    with oxigraph() as server, proxy_for(server) as proxy:
        server.update(f"INSERT DATA {{ GRAPH <{GRAPH}> {{ <urn:s> <urn:p> <urn:o> }} }}")
        proxy.answer = lambda seen: (
            server.ask(seen)
            if seen.headers.get("Authorization") == "Bearer t0k"
            else (401, {}, b"Who?")
        )
        form = opened(user)
        user.click("Publish")
        assert "must be a URL" in form.problem.text()
        user.fill(form.endpoint, f"{proxy.url}/query")
        user.fill(form.graph, GRAPH)
        user.click("Publish")
        assert "401 Unauthorized: Who?" in form.problem.text()
        user.fill(form.password, "t0k")
        user.click("Publish")
        assert "urn:s" in user.form.details.toPlainText()
        assert not proxy.writes
        user.click("Replace")
        assert user.form is None
        with Project(user.session.store.path) as project:
            assert server.graph(GRAPH) == stored(project)
            oldest = next(iter(project.tags()))
            expected = stored(project, tag=oldest)

        form = opened(user)
        assert [f.text() for f in (form.endpoint, form.graph, form.password)] == [
            proxy.url,
            GRAPH,
            "",
        ]
        user.fill(form.password, "t0k")
        user.choose(form.version, oldest)
        user.click("Preview")
        assert form.problem.text().startswith("Would send the change")
        user.click("Publish")
        assert server.graph(GRAPH) == expected

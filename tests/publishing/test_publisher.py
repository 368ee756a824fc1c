import random

import pytest

from evostudio.errors import ConflictError
from evostudio.publishing.transport import ServerError
from evostudio.publishing.updates import MAX_PATTERN
from tests.servers import stall

OLD = ":a :p :b, :c, [ :q 1 ], [ :q 1 ], [ :q 2 ] . :k :p :l, [ :q 7 ] ."
NEW = ":a :p :b, :d, [ :q 1 ], [ :q 3 ], ( :x :y ) . :k :p :l, [ :q 7 ] ."


def test_the_snapshot_goes_first_and_then_only_the_change(site, proxy):
    assert site.publish(OLD).sent == "snapshot"
    result = site.publish(NEW)
    assert (result.sent, result.added, result.removed) == ("change", 8, 5)
    assert site.publish().sent == "nothing"
    first, second = proxy.writes
    assert (first.method, second.path) == ("PUT", "/update")
    assert b"example.org/k" not in second.body
    assert site.publish(at="1000").sent == "change"


def test_a_dry_run_writes_nowhere(site, proxy):
    site.release(OLD)
    result = site.project.publish(proxy.url, site.graph, dry_run=True)
    assert str(result).startswith("Would send the snapshot")
    assert (result.added, proxy.writes) == (11, [])
    assert not site.project._store.catalog.section("published")


@pytest.mark.parametrize(
    ("kept", "gone"),
    [
        (":a :p [ :q 1 ] .", ":a :p [ :q 1 ] ."),
        (":a :p [ :q 1 ; :r 2 ] .", ":a :p [ :q 1 ] ."),
        (":a :p _:x . :b :p _:x . _:x :q 1 .", ":a :p [ :q 1 ] ."),
        (":a :p :n . :n :q 1 .", ":a :p [ :q 1 ] ."),
        (":a :p [] .", ":a :p [ :q 1 ] ."),
        (":a :p ( 1 1 ) .", ":a :p ( 1 1 1 ) ."),
        (":a :p [ :q [] ] .", ":a :p [ :q [], [] ] ."),
        ("_:x :p _:x .", "_:y :p _:z . _:z :p _:y ."),
        (":a :p 01 .", ":a :p 1 ."),
        (":a :p 1 .", ":a :p 01 ."),
        (":a :p [ :q 01 ] .", ":a :p [ :q 1 ] ."),
        (":a :p [ :q 1 ] .", ":a :p [ :q 1, 01 ] ."),
        (":a :p [ :q 1.0 ; :r 1 ] .", ":a :p [ :q 1 ; :r 1 ], [ :q 1.0 ] ."),
        (':a :p "1"^^xsd:boolean .', ":a :p true ."),
        (
            ':a :p "2020-01-01T01:00:00+01:00"^^xsd:dateTime .',
            ':a :p "2020-01-01T00:00:00Z"^^xsd:dateTime .',
        ),
        (':a :p "x"@en-GB .', r':a :p [ :q "\\u0041 \\\\U \" } ;\n\u0000 é😀 ?b0"@en-GB ] .'),
    ],
)
def test_adding_and_deleting_one_thing_spares_its_likeness(site, kept, gone):
    site.publish(kept)
    site.publish(kept + gone)
    assert site.publish(kept).sent != "snapshot"


@pytest.mark.parametrize(("items", "sent"), [(MAX_PATTERN // 2 - 1, "change"), (500, "snapshot")])
def test_long_lists(site, items, sent):
    names = " ".join(f":n{number}" for number in range(items - 1))
    site.publish(f":a :p ( {names} :z ), ( :z {names} ) .")
    assert site.publish(f":a :p ( :z {names} ) .").sent == sent


def test_a_group_with_many_symmetries_is_not_searched_for(site):
    site.publish(f":a :p [ :q {', '.join(['[]'] * 12)} ] .")
    assert site.publish(":a :p :b .").sent == "snapshot"


def test_a_respelling_is_sent_for_stores_that_keep_it(site, proxy):
    site.publish(":a :p 1 ; :q 02 .")
    site.publish(":a :p 01 ; :q 02 .")
    assert b'"01"' in proxy.writes[-1].body
    assert b"example.org/q" not in proxy.writes[-1].body


def random_turtle(rng):
    """Few names, so that groups are often twins, or parts of each other."""
    lines = []
    for group in range(rng.randrange(9)):
        nodes = [f"_:g{group}n{number}" for number in range(rng.randint(1, 3))]
        for _ in range(rng.randint(1, 4)):
            value = rng.choice([*nodes, *nodes, ":a", "1", "01", "( 1 )"])
            lines.append(f"{rng.choice([*nodes, ':a'])} {rng.choice([':p', ':p', ':q'])} {value} .")
    return lines


@pytest.mark.parametrize("seed", range(6))
def test_random_histories_with_requests_applied_twice_or_in_part(site, proxy, server, seed):
    rng = random.Random(seed)

    def twice(seen):
        server.ask(seen)
        return server.ask(seen)

    def in_part(seen):
        steps = seen.body.decode().split(" ;\n")
        server.update(" ;\n".join(steps[: rng.randint(1, len(steps))]))

    lines = random_turtle(rng)
    site.publish("\n".join([":k :p :l .", *lines]))
    for _ in range(14):
        lines = [line for line in lines if rng.random() < 0.7] + random_turtle(rng)[:8]
        site.release("\n".join([":k :p :l .", *lines]))
        plan = site.project.publish(proxy.url, site.graph, dry_run=True)
        if plan.sent == "change" and rng.random() < 0.3:
            proxy.on_next_write(in_part)
            with pytest.raises(ServerError, match="safe to publish again"):
                site.publish()
            if rng.random() < 0.5:
                continue
        proxy.on_next_write(twice)
        assert site.publish().sent != "snapshot"


def test_the_relation_ontology(site, proxy, data):
    releases = sorted((data / "releases/ro").glob("*.owl.gz"))
    for file in (releases[0], releases[6], *releases[-2:]):
        site.project.import_file(file, date=file.name[3:13], tag=file.name[3:13])
    first, *later = site.project.tags()
    site.publish(tag=first)
    for tag in later[:-1]:
        assert site.publish(tag=tag).sent == "change"
    assert site.publish(tag=later[-1]).sent == "change"
    assert len(proxy.writes[-1].body) < len(proxy.writes[0].body) / 4


def test_a_graph_from_elsewhere_is_replaced_only_by_force(site, server):
    server.update("INSERT DATA { GRAPH <urn:other> { <urn:s> <urn:p> [] } }")
    site.meddle("INSERT { :x :y :z } WHERE {}")
    with pytest.raises(ConflictError, match="holds 1 triple from elsewhere"):
        site.publish(OLD)
    assert site.publish(force=True).sent == "snapshot"
    assert len(server.graph("urn:other")) == 1


@pytest.mark.parametrize("interrupted", [False, True])
@pytest.mark.parametrize(
    "update",
    [
        "INSERT { :x :y :z } WHERE {}",
        "DELETE { :k :p :l } INSERT { :k :p :m } WHERE {}",
        "DELETE { ?b :q 7 } INSERT { ?b :q 8 } WHERE { ?b :q 7 }",
        "DELETE { ?b :q 7 } INSERT { [] :q 7 } WHERE { ?b :q 7 }",
        "INSERT { :k :p [ :q 7 ] } WHERE {}",
        "DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }",
    ],
)
def test_changes_by_others_are_noticed(site, proxy, update, interrupted):
    site.publish(OLD)
    site.release(NEW)
    if interrupted:
        proxy.on_next_write(lambda seen: None)
        with pytest.raises(ServerError):
            site.publish()
    site.meddle(update)
    proxy.seen.clear()
    with pytest.raises(ConflictError, match="changed by someone else") as caught:
        site.publish()
    assert caught.value.conflicts[0].startswith(("only on the server", "missing there"))
    assert not proxy.writes
    site.publish(force=True)


@pytest.mark.parametrize("earlier", [None, OLD])
def test_a_lost_reply_is_not_sent_again(site, proxy, server, earlier):
    if earlier:
        site.publish(earlier)
    proxy.on_next_write(lambda seen: server.ask(seen) and None)
    with pytest.raises(ServerError, match="broke off"):
        site.publish(NEW)
    assert site.publish().sent == "nothing"


def test_half_an_upload_is_made_whole(site, proxy, server):
    def half(seen):
        seen.body = b"".join(seen.body.splitlines(keepends=True)[::2])
        del seen.headers["Content-Length"]
        server.ask(seen)
        return 500, {}, b"disk full"

    proxy.on_next_write(half)
    with pytest.raises(ServerError, match="disk full"):
        site.publish(NEW)
    assert site.publish().sent == "snapshot"


def test_a_request_that_timed_out_and_lands_after_the_retry_doubles_nothing(site, proxy, server):
    site.publish(OLD)
    proxy.on_next_write(stall)
    with pytest.raises(ServerError, match="timed out"):
        site.publish(OLD + ":n :p [ :q 1 ] .", timeout=0.5)
    late = proxy.writes[-1]
    site.publish()
    assert server.ask(late)[0] == 204
    assert site.publish().sent == "nothing"


def test_a_server_that_only_says_yes_is_found_out(site, proxy):
    proxy.on_next_write(lambda seen: (200, {}, b""))
    with pytest.raises(ServerError, match="differs from what was sent in 11 triples"):
        site.publish(OLD)


def test_an_empty_version(site):
    site.publish()
    site.publish(OLD)
    site.publish("")

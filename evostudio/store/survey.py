"""Facts about a whole project that can be read without scanning its triples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import groupby

from evostudio.changes.evolution import LIFESPAN, is_reserved
from evostudio.rdf.terms import Term, Triple, local_name
from evostudio.store.guarding import EDGE_TEXT
from evostudio.store.indexing import GROUPS, Tree
from evostudio.store.snapshot import Snapshot
from evostudio.store.store import TRIPLES, Store
from evostudio.time.element import Element, union


def predicates(store: Store) -> list[Term]:
    """Every ordinary predicate ever used, found by skipping through their index."""
    rows = store.connection.rows(
        """with recursive used(p) as (
               select min(p) from triples
               union all select (select min(p) from triples where p > used.p) from used where p
           ) select text from used cross join terms on terms.id = used.p"""
    )
    return [text for (text,) in rows if not is_reserved(text)]


def ending_in(store: Store, name: str) -> list[Term]:
    """The IRIs with this local name. It scans, so it is for names that no index knows."""
    sql = "select text from terms where text glob '<*' and substr(text, -?1) = ?2 collate nocase"
    found = [text for (text,) in store.connection.rows(sql, len(name) + 1, f"{name}>")]
    found = [term for term in found if len(local_name(term)) == len(name)]
    return [term for term in found if local_name(term) == name] or found


def evolving(snapshot: Snapshot, unlisted: bool = False) -> Iterator[Term]:
    """The concepts that have an edge or a lifespan, by name.

    With `unlisted`, only those about which nothing else is said, and which search therefore misses.
    """
    store = snapshot.store
    holds = cache(lambda stamp: bool(store.times[stamp].section(snapshot.version.commit)))
    rows = store.connection.stream(
        f"""with edges as (
                select s, o, stamp from triples where p in (select id from terms where {EDGE_TEXT})
            ), ends(id, stamp) as (
                select s, stamp from edges union all select o, stamp from edges
                union all select s, stamp from triples where p = ?
            ) select text, ends.stamp from ends cross join terms using (id)
              left join entities using (id) where sort is null or not ?
              order by coalesce(sort, text), text""",
        store.terms.id(LIFESPAN),
        unlisted,
    )
    return (text for text, _ in groupby(text for text, stamp in rows if holds(stamp)))


def edge_triples(snapshot: Snapshot) -> list[Triple]:
    """The stored evolution edges as of the snapshot's commit."""
    store = snapshot.store
    rows = store.connection.rows(f"{TRIPLES} where t.p in (select id from terms where {EDGE_TEXT})")
    holds = cache(lambda stamp: bool(store.times[stamp].section(snapshot.version.commit)))
    return sorted((s, p, o) for s, p, o, stamp in rows if holds(stamp))


def sizes(snapshot: Snapshot) -> dict[Tree | None, Counter[Element]]:
    """For each tree, how many entities are in it over which valid time. `None` counts triples."""
    store, commit = snapshot.store, snapshot.version.commit
    found: dict[Tree | None, Counter[Element]] = {key: Counter() for key in (None, *Tree)}
    for stamp, size in store.connection.rows("select stamp, triples - reserved from stamp_sizes"):
        found[None][store.times[stamp].section(commit)] += size
    rows = store.connection.rows(
        """select tree, stamps, count(*) from (
               select tree, group_concat(distinct stamp) as stamps from outline
               where parent != ? group by tree, entity
           ) group by tree, stamps""",
        GROUPS,
    )
    for tree, stamps, size in rows:
        valid = union(store.times[int(stamp)].section(commit) for stamp in stamps.split(","))
        found[Tree(tree)][valid] += size
    return found

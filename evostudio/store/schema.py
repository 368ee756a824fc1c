"""The tables of a project, as migrations. `docs/file-format.md` describes them.

A released migration never changes. A new format is a new migration at the end.
"""

from __future__ import annotations

from sqlite_utils import Database, Migrations

APPLICATION_ID = int.from_bytes(b"EvoS")
FORMAT = 1

migrations = Migrations("evostudio")

_FORMAT_1 = """
create table settings (
    section text not null, name text not null, value text not null,
    primary key (section, name)
) without rowid;
create table dimensions (position integer primary key, name text not null unique);
create table terms (id integer primary key, text text not null);
create unique index terms_text on terms (text);
create table times (id integer primary key, element text not null unique);
create table triples (
    id integer primary key,
    s integer not null, p integer not null, o integer not null, stamp integer not null
);
create unique index triples_spo on triples (s, p, o);
create index triples_pos on triples (p, o, s);
create index triples_osp on triples (o, s, p);
create table commits (
    id integer primary key,
    recorded text not null, author text not null, message text not null,
    kind text not null, target integer, added integer not null, removed integer not null
);
create index commits_recorded on commits (recorded);
create index commits_target on commits (target) where target is not null;
create table operations (
    commit_id integer not null, position integer not null,
    adds integer not null, triple integer not null, region integer not null,
    primary key (commit_id, position)
) without rowid;
create table releases (commit_id integer primary key, day text not null, tag text);
create table adoptions (
    triple integer not null, commit_id integer not null, region integer not null,
    primary key (triple, commit_id)
) without rowid;
create table tags (name text primary key, commit_id integer not null, point text not null);
create table prefixes (
    id integer primary key, commit_id integer not null, name text not null, namespace text not null
);
create table stamp_sizes (
    stamp integer primary key, triples integer not null, reserved integer not null
);
create table size_steps (
    region integer not null, day integer not null, commit_id integer not null,
    triples integer not null, primary key (region, day, commit_id)
) without rowid;
create table entities (id integer primary key, sort text not null, stamp integer not null);
create index entities_sort on entities (sort);
create index entities_stamp on entities (stamp);
create table outline (
    parent integer not null, tree integer not null, sort text not null,
    entity integer not null, stamp integer not null,
    primary key (parent, tree, sort, entity)
) without rowid;
create index outline_entity on outline (entity);
create table rings (
    tree integer not null, entity integer not null, primary key (tree, entity)
) without rowid;
create virtual table words using fts5 (
    text, tokenize = 'ascii', detail = none, columnsize = 0, prefix = 1
)
"""


@migrations()
def format_1(db: Database) -> None:
    for statement in _FORMAT_1.split(";"):
        db.execute(statement)
    db.execute(f"pragma application_id = {APPLICATION_ID}")
    db.execute("pragma user_version = 1")

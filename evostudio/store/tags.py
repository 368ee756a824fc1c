"""The user's own tags. Those of releases come and go with their imports."""

from __future__ import annotations

import json

from evostudio.errors import InputError
from evostudio.store.records import Version
from evostudio.store.store import Store


def add_tag(store: Store, name: str, version: Version) -> None:
    if not name.strip() or name != name.strip() or not name.isprintable():
        raise InputError(f"{name!r} cannot be a tag")
    with store.transaction():
        if taken := store.catalog.tags().get(name):
            raise InputError(f"the tag {name} already names commit {taken.commit}")
        row = {"name": name, "commit_id": version.commit, "point": json.dumps(version.point)}
        store.connection.db.table("tags").insert(row)


def remove_tag(store: Store, name: str) -> None:
    with store.transaction():
        if not store.connection.run("delete from tags where name = ?", name).rowcount:
            if name in store.catalog.tags():
                raise InputError(f"{name} is a release's tag; revert its import to remove it")
            raise InputError(f"there is no tag “{name}”")

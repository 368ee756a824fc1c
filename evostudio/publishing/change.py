"""The least that must be deleted and inserted to take a served graph to the wanted one."""

from __future__ import annotations

from dataclasses import dataclass, field

from evostudio.publishing.contents import Contents
from evostudio.rdf.blanks import Group, flatten
from evostudio.rdf.terms import Triple


@dataclass
class Change:
    """Deletions are in the server's spelling, and come first."""

    deleted: list[Triple] = field(default_factory=list)
    deleted_groups: list[Group] = field(default_factory=list)
    restored: list[Triple] = field(default_factory=list)
    """Insertions equal by value to something that was served."""
    new: list[Triple] = field(default_factory=list)
    new_groups: list[Group] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.deleted or self.deleted_groups or self.restored or self.inserted)

    @property
    def inserted(self) -> list[Triple]:
        return self.new + flatten(self.new_groups)


def change_between(served: Contents, wanted: Contents, sent: list[Contents]) -> Change:
    """`sent` has the versions from which the server may have got what it serves.

    Whatever is equal by value is replaced together: a store may hold "01" and "1" as one
    triple, and no pattern can tell a group from its twin.
    """
    change, sent = Change(), sent or [served]
    for value in served.ground.keys() | wanted.ground.keys():
        have, want = served.ground.get(value, set()), wanted.ground.get(value, set())
        if want != have and any(want != version.ground.get(value) for version in sent):
            change.deleted += have - want
            (change.restored if have else change.new).extend(want)
    for key in sorted(served.groups.keys() | wanted.groups.keys()):
        spelled = wanted.spellings(key)
        if spelled != served.spellings(key) and any(spelled != v.spellings(key) for v in sent):
            change.deleted_groups += served.groups.get(key, ())
            if key in served.groups:
                change.restored += flatten(wanted.groups.get(key, ()))
            else:
                change.new_groups += wanted.groups.get(key, ())
    return change

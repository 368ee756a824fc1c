"""What scripts may rely on. A line of the record is added on purpose, and never removed."""

import inspect
from dataclasses import fields, is_dataclass
from pathlib import Path

import evostudio
from evostudio.cli import main

RECORD = Path(__file__).with_name("public_surface.txt")


def arguments(name, function):
    yield name
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, each in enumerate(given):
        yield f"{name} {each.name}" + ("=" if each.kind is each.KEYWORD_ONLY else f"@{place}")


def members(name, kind):
    yield name
    own = {key for base in kind.__mro__ if "evostudio" in base.__module__ for key in vars(base)}
    own |= {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    for key in (key for key in own if key[0] != "_"):
        member = getattr(kind, key, None)
        yield from arguments(f"{name}.{key}", member) if callable(member) else [f"{name}.{key}"]


def surface():
    for name in evostudio.__all__:
        found = getattr(evostudio, name)
        yield from (members if inspect.isclass(found) else arguments)(name, found)
    for name, command in main.commands.items():
        if not command.hidden:
            yield f"evostudio {name}"
            flags = (flag for each in command.params for flag in each.opts if flag[0] == "-")
            yield from (f"evostudio {name} {flag}" for flag in flags)


def test_the_public_surface_is_the_recorded_one():
    assert sorted(surface()) == RECORD.read_text("utf-8").splitlines()

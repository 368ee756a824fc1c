"""What differs on Windows, as far as it can be imitated here."""

import os
import sys
from types import SimpleNamespace

import click

from evostudio.cli import main
from evostudio.store.store import default_author


def test_a_query_variable_is_not_taken_for_one_of_the_environment(vehicles, monkeypatch):
    text = "$path(label:$x) :- $path(label:$x)"
    monkeypatch.setenv("path", "C:\\Windows")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["evostudio", "queries", str(vehicles.path), "mine", text])
    main(standalone_mode=False)
    assert vehicles.saved_queries()["mine"] == text


def test_an_account_without_a_name_can_commit(monkeypatch):
    for name in ("EVOSTUDIO_AUTHOR", "LOGNAME", "USER", "LNAME", "USERNAME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setitem(sys.modules, "pwd", None)
    assert default_author() == "unknown"

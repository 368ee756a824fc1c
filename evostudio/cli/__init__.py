"""The `evostudio` command. Each module here adds its commands to the group."""

from evostudio.cli import browsing, history, loading, window
from evostudio.cli.group import main

__all__ = ["browsing", "history", "loading", "main", "window"]

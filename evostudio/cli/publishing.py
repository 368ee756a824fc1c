"""The command that publishes to a SPARQL store."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main

_LOGIN = "Give --user, or set EVOSTUDIO_SPARQL_USER and _PASSWORD, or EVOSTUDIO_SPARQL_TOKEN"


@main.command()
@common.project_argument
@click.option("--endpoint", required=True, metavar="URL", help="The store, or one of its services.")
@click.option("--graph", required=True, metavar="IRI", help="The named graph to write.")
@click.option("--tag", metavar="NAME", help="The version. Default: today, at the latest commit.")
@common.at_option
@common.as_of_option
@click.option("--force", is_flag=True, help="Replace a graph that others have written to.")
@click.option("--dry-run", is_flag=True, help="Check the graph, and say what would be sent.")
@click.option(
    "--timeout", default=60.0, metavar="SECONDS", help="How long the server may be silent (60)."
)
@click.option("--user", metavar="NAME", help="Log in, and ask for the password.")
@click.option("--query-url", metavar="URL", help="Where queries go, if not the usual place.")
@click.option("--update-url", metavar="URL", help="Where updates go.")
@click.option("--store-url", metavar="URL", help="The Graph Store protocol's service.")
def publish(path: Path, user: str | None, **options: Any) -> None:
    """Bring a named graph in a SPARQL 1.1 store to a version.

    Credentials come from a prompt, from EVOSTUDIO_SPARQL_USER and EVOSTUDIO_SPARQL_PASSWORD, or
    from EVOSTUDIO_SPARQL_TOKEN.
    """
    from evostudio.publishing.transport import ServerError

    def attempt(user: str | None, ask: bool) -> None:
        password = click.prompt("Password", hide_input=True, err=True) if ask else None
        with common.progress_line() as progress:
            result = project.publish(**options, user=user, password=password, progress=progress)
        common.emit(f"{result}\n")

    with common.opened(path) as project, common.advising("Use --force to replace the graph."):
        ask = bool(user) and not os.getenv("EVOSTUDIO_SPARQL_PASSWORD")
        try:
            attempt(user, ask)
        except ServerError as error:
            if error.status != 401 or ask:
                raise
            if not _at_terminal():
                raise ServerError(f"{str(error).rstrip('.')}. {_LOGIN}", 401) from None
            click.echo(error, err=True)
            attempt(user or click.prompt("User", err=True), True)


def _at_terminal() -> bool:
    return sys.stdin.isatty()

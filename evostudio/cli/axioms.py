"""Commands for OWL axioms in Manchester syntax."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from evostudio.cli import common
from evostudio.cli.group import main

_valid_option = click.option(
    "--valid", metavar="TIME", default="ALWAYS", help="Such as “FROM 2020”. Default: ALWAYS."
)


@main.command()
@common.project_argument
@click.argument("entity", required=False)
@common.at_option
@common.as_of_option
def axioms(path: Path, entity: str | None, **options: Any) -> None:
    """List an entity's axioms in Manchester syntax, or with no entity the general ones."""
    with common.opened(path) as project:
        common.emit("".join(f"{line}\n" for line in project.axioms(entity, **options)))


@main.command("add-axiom")
@common.project_argument
@click.argument("axiom")
@_valid_option
@common.message_option
def add_axiom(path: Path, axiom: str, **options: Any) -> None:
    """Add an axiom, such as “Pizza SubClassOf hasBase some PizzaBase”."""
    with common.opened(path) as project:
        common.report(project.add_axiom(axiom, **options))


@main.command("remove-axiom")
@common.project_argument
@click.argument("axiom")
@_valid_option
@common.message_option
def remove_axiom(path: Path, axiom: str, **options: Any) -> None:
    """Remove an axiom typed in Manchester syntax, with its annotations."""
    with common.opened(path) as project:
        common.report(project.remove_axiom(axiom, **options))

"""The command group: how a command is chosen, and how its errors are told."""

from __future__ import annotations

import logging
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import click

from evostudio.errors import ConflictError, EvoStudioError

_SHOWN_CONFLICTS = 20


class _Group(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        """On Windows, click would replace a query's `$path` by the environment's."""
        options["windows_expand_args"] = False
        return super().main(*args, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Anything that is not a command is a file to open in the window."""
        if args and (args[0] in self.commands or args[0].startswith("-")):
            return super().parse_args(ctx, args)
        if args and not Path(args[0]).exists():
            close = get_close_matches(args[0], self.commands, 1)
            hint = f" Did you mean “{close[0]}”?" if close else ""
            raise click.UsageError(f"“{args[0]}” is neither a command nor a file.{hint}", ctx)
        return super().parse_args(ctx, ["window", *args])

    def invoke(self, ctx: click.Context) -> Any:
        notes = _Notes()
        logging.getLogger("evostudio").addHandler(notes)
        try:
            return super().invoke(ctx)
        except EvoStudioError as error:
            click.echo(f"evostudio: {error}{_details(error)}", err=True)
            ctx.exit(2)
        finally:
            logging.getLogger("evostudio").removeHandler(notes)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        click.echo(f"note: {record.getMessage()}", err=True)


def _details(error: EvoStudioError) -> str:
    if not isinstance(error, ConflictError):
        return ""
    lines = error.conflicts[:_SHOWN_CONFLICTS]
    if more := len(error.conflicts) - len(lines):
        lines.append(f"and {more:,} more")
    advice = "".join(f"\n{note}" for note in getattr(error, "__notes__", ()))
    return ":" + "".join(f"\n  {line}" for line in lines) + advice


@click.group(
    cls=_Group,
    subcommand_metavar="[FILE | COMMAND [ARGS]...]",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="evostudio")
def main() -> None:
    """Edit and query ontologies that change over time.

    With no command, opens the window on a project, an ontology file or the welcome page.

    Exit status: 0 done, 1 a negative answer, 2 bad input.
    """

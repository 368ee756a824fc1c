"""Writes `docs/commands.md` from the commands' own help: `python -m tests.cli.reference`."""

from pathlib import Path

import click

from evostudio.cli import main

PAGE = Path(__file__).parents[2] / "docs" / "commands.md"
MARK = "<!-- The rest is written by: python -m tests.cli.reference -->\n"


def page():
    root = click.Context(main, info_name="evostudio", terminal_width=96, max_content_width=96)
    sections = [
        f"\n## {name}\n\n```text\n{command.get_help(click.Context(command, root, name))}\n```\n"
        for name, command in sorted(main.commands.items())
        if not command.hidden
    ]
    lines = "".join(sections).splitlines(keepends=True)
    kept = [line for line in lines if "Show this message" not in line]
    text = "".join(kept).replace("\nOptions:\n```", "```")
    return PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

"""The errors that a user can cause and mend. Anything else is a bug."""

from __future__ import annotations

from os import PathLike


class EvoStudioError(Exception):
    """The root of every expected error. Its text is fit to show to a user."""


class InputError(EvoStudioError):
    """A file or a typed value that cannot be used, with its place where that is known."""

    def __init__(
        self,
        cause: str,
        source: str | PathLike[str] | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        self.cause, self.source, self.line, self.column = cause, source, line, column
        place = [str(source)] if source else []
        place += [f"line {line}"] if line else []
        place += [f"column {column}"] if column else []
        super().__init__(f"{', '.join(place)}: {cause}" if place else cause)

    def within(self, source: str | PathLike[str], line: int | None = None) -> InputError:
        """The same error, placed in a file."""
        if line is not None:
            return InputError(self.cause, source, line)
        return InputError(self.cause, source, self.line, self.column)


class ProjectError(EvoStudioError):
    """A project file that cannot be created, opened or written."""


class ConflictError(EvoStudioError):
    """A change that would overwrite other work. `conflicts` describes each piece of it."""

    def __init__(self, message: str, conflicts: list[str]) -> None:
        super().__init__(message)
        self.conflicts = conflicts


class Cancelled(EvoStudioError):
    """Raised by a progress callback to stop long work, which is then rolled back."""

    def __init__(self) -> None:
        super().__init__("Cancelled. Nothing was changed.")

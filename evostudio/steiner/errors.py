"""The two reasons why well-formed groups get no forest."""

from __future__ import annotations

from evostudio.errors import EvoStudioError


class DisconnectedError(EvoStudioError):
    """No path joins two members of one group."""


class TooLargeError(EvoStudioError):
    """The exact answer would take too much time or memory."""

"""The forms of the Refactor menu."""

"""The methods of `Project`, one topic to a module."""

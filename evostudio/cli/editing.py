"""Commands that edit a project."""

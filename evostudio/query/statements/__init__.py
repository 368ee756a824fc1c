"""Scripts of statements that edit a project over valid time."""

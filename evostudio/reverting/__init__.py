"""Go back by going on: revert a commit or one change of it, or restore a version."""

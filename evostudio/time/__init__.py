"""Days, temporal elements and their typed spelling."""

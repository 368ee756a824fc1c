"""The SQLite project file: schema, log, indexes and snapshots. The only package with SQL."""

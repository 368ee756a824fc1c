"""The languages: statements that edit, and queries that ask."""

"""The concepts and events tables."""

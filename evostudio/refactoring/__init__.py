"""Refactorings: pure functions from a snapshot and a region to a plan of operations."""

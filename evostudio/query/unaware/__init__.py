"""Queries that ignore evolution, answered by coalescing the phases of a concept as needed."""

"""Findings: where declared lifespans, statements and events disagree. None blocks a commit."""

"""Bring files into a project: as dated releases, or merged into what is there."""

"""Lineages drawn along time, to be looked at, selected and dragged."""

"""The Evolution tab."""

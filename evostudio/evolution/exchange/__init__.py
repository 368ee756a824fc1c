"""The evolution graph to and from files."""

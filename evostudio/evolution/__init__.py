"""How concepts begin, end and turn into one another."""

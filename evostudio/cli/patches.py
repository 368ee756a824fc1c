"""Commands on patches, and on the history as a whole."""

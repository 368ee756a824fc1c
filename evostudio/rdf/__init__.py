"""Terms, readers, writers and the identity of blank nodes."""

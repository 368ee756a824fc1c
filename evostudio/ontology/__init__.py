"""OWL's view of a snapshot: labels, hierarchies, statements and the edits that change them."""

"""OWL axioms in Manchester syntax: spelled, parsed, completed and edited."""

"""Bring a named graph in a SPARQL 1.1 store to a version. The only user of the network."""

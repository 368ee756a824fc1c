"""The Ontology tab."""

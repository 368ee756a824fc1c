"""OWL's own syntaxes, and the standard mapping between their axioms and triples.

These parsers stand in for py-horned-owl, which ends the process on deep nesting and refuses
Manchester files that Protégé opens.
"""

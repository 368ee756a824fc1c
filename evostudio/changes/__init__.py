"""Operations on triples, and what can be computed from sequences of them."""

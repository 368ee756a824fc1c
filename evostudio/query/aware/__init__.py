"""The evolution-aware language: nested path expressions over triples, time and evolution edges."""

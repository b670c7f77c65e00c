"""Sequences and series: definitions, terms, closure and proofs."""

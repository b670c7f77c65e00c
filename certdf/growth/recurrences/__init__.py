"""Expansions of P-recursive sequences from their recurrences, with explicit error bounds."""

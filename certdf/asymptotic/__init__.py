"""Asymptotic expansions of P-recursive sequences, with certified constants and error bounds."""

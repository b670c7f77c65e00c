"""The input language: text or SymPy to an expression tree, and back."""

"""Results written for people: text, SymPy and LaTeX."""

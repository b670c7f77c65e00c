"""Analytic continuation: local bases, paths, transition matrices, values and integrals."""

"""Analytic continuation: local bases, paths, transition matrices and values."""

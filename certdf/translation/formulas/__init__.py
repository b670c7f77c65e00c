"""Formulas: the functions of an index and of a series."""

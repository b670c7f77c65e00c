"""Recurrences, equations and operators, with their initial values."""

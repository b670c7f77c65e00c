"""Comparing a claimed asymptotic formula with the certified expansion."""

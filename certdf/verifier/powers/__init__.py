"""Arbogast's coefficients, and powers and compositions of truncated series (spec/powers.md).

Each file checks its claims by itself, with no nodes.
"""

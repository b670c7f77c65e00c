"""Arbogast's coefficients, and powers and compositions of truncated series (spec/powers.md).

The claims name no node. Start at `arbogast`, `truncated_power` or `truncated_composition`: each has one of them.
"""

"""Certified computation with D-finite series and P-recursive sequences."""

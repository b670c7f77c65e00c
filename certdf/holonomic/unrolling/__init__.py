"""Exact terms, and the initial values that make a definition complete."""

"""Exact arithmetic that the rest of the engine builds on."""

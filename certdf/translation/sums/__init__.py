"""Finite and infinite sums, brought to the shapes that the engine takes."""

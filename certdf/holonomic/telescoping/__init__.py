"""Definite sums: their summands, telescopers and boundary terms."""

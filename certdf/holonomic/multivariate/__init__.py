"""Proofs about terms in several integer variables. `induction` searches for them, and `telescoping` rewrites sums."""

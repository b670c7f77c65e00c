"""Identities, differences and terms of sequences and series (spec/exact.md).

Each node has terms and a form. An operator that maps a form to 0 annihilates the node, and a difference that is
annihilated is 0 if finitely many terms are. Start at `steps`; the other files admit the nodes, or print a claim.
"""

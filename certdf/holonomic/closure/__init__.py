"""Finding an operator for a node, and the smallest one. Start at ledger.py, then workspace.py."""

"""From a saved entry to its claims, in the input language."""

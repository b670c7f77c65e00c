"""Choosing the definition of an entry, and the verdict on each of its claims."""

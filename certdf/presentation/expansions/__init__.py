"""The real form of an expansion as a formula with its notes, and conjectures for its constants."""

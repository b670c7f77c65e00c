"""Verified statements as LaTeX, in a folder with their certificates and a stand-alone verifier."""

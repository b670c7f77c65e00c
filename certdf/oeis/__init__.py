"""Reading entries of the OEIS, and auditing their formulas."""

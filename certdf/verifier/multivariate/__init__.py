"""Terms in several integer variables, with nested sums and coefficients (spec/multivariate.md).

A term is shown to be 0 on a region by induction, and a sum is rewritten by lemmas that telescope. Start at `claims`.
"""

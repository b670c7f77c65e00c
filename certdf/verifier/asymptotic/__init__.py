"""Expansions with explicit bounds, comparisons and inequalities, from a recurrence (spec/asymptotic.md).

The recurrence is compared with a full set of approximate solutions for all n ≥ N at once. Start at `analysis`. It takes
conditions 1 to 3 from `exact_residual` and `families`, the bound (2) from `casoratian`, the theorem from `dominance`,
and conditions 7 to 11 from `zeros`. `expansion`, `comparison` and `inequality` are the three claims that use it.
"""

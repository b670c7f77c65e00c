"""Expansions with explicit bounds, comparisons and inequalities, from a recurrence (spec/asymptotic.md).

The recurrence is compared with a full set of approximate solutions for all n ≥ N at once. Start at `analysis`;
`expansion`, `comparison` and `inequality` are the three claims that use it.
"""

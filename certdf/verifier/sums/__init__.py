"""The recurrence of a definite sum of hypergeometric terms, boundaries included (spec/sums.md).

The summand is continued to complex k, where a telescoper collapses whatever its poles. Start at `telescoping`.
"""

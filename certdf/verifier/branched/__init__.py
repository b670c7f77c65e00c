"""Series with a fractional or symbolic power, or a logarithm, in front (spec/branched.md).

Such an object is a finite sum of parts z^α·log(z)^k·f(z). Its form is built as that of a series is, and its terms are
those of the series f. Start at `parts`; `operations` and `definition` admit the nodes, and `claims` has the test for 0.
"""

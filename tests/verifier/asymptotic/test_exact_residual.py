"""The series of condition 1, against their values at a large n (spec/asymptotic.md, Approximate solutions)."""

import mpmath
import pytest
from handwritten_routes import oracle_precision  # noqa: F401
from mpmath import log, mpf
from reference_bounds import (
    Reference,
    arbitrary_families,
    number,
    reference_precision,  # noqa: F401
    unchecked,
)

from certdf.verifier.asymptotic.exact_residual import lifted, quotient, shifted


@pytest.mark.parametrize("count", [5, 6, 7])
def test_the_exact_series_of_condition_1_have_every_term_below_the_cut(count):
    def at_n(series):
        return sum(number(c) * x ** int(k) * log(n) ** int(j) for (k, j, _), c in series.terms() if k < count)

    first, second, third = arbitrary_families(count)
    second["series"].append([["3"], ["1/2"]])
    phi = unchecked(first, second, third)[0]
    with mpmath.workdps(90):
        reference, x, n = Reference(phi), mpf(10) ** -6, mpf(10) ** 18
        h = reference.h(n + 2) / (reference.h(n) * reference.rho**2 * n ** (2 * reference.kappa))
        series = shifted(phi.family, [list(map(lifted, row)) for row in phi.family.series], 2)
        assert abs(at_n(quotient(phi.family, 2)) - h) < 100 * x**count
        assert abs(at_n(series) - reference.value(n + 2) / reference.h(n + 2)) < 10**4 * x**count

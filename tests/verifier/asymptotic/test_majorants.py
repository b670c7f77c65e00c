"""The bounds of one solution, against their formulas (spec/asymptotic.md, Bounds for all n ≥ N)."""

import pytest
from flint import arb, fmpq, fmpz_poly
from handwritten_routes import oracle_precision  # noqa: F401
from mpmath import mpf
from reference_bounds import (
    OPERATOR,
    N,
    arbitrary_families,
    assert_equal,
    following,
    reference_precision,  # noqa: F401
    references,
    unchecked,
)

from certdf.verifier.asymptotic.bounds import Bound


def test_the_bounds_of_one_solution():
    solutions = unchecked(*arbitrary_families())
    for phi, reference in zip(solutions, references(solutions), strict=True):
        assert_equal(phi.value(N + 1), reference.value(N + 1))
        assert_equal(phi.decay(), reference.decay)
        assert_equal(phi.majorant(2, fmpq(1, 7)), reference.majorant(2, mpf(1) / 7))
        assert_equal(phi.residual([fmpz_poly(p) for p in OPERATOR]), reference.residual())


def test_a_majorant_rounds_upwards():
    first, *others = arbitrary_families()
    solutions = unchecked({**first, "series": [[["1/3"]]]}, *others)
    assert solutions[-1].majorants[0][0] >= fmpq(1, 3)


@pytest.mark.parametrize("exponent", [-2.5, 3])
def test_a_bound_at_the_next_index(exponent):
    assert_equal(Bound(arb(7), arb(exponent)).next(N), following((7, exponent)))

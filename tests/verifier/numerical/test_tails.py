"""Each term of the error bound, against the formulas of spec/numerical.md (The error of a truncated series)."""

import pytest
from flint import acb, arb
from handwritten_routes import (
    oracle_precision,  # noqa: F401
)
from local_series import polynomials, theorem

from certdf.verifier import Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.jets import norm
from certdf.verifier.numerical.tails import Majorant


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5, 9])
@pytest.mark.parametrize("exponent", [0, -2.5, 7.25, -1 + 4j])
@pytest.mark.parametrize(
    "p",
    [
        polynomials([1, -3], [4, -2]),
        polynomials([0, 2j, -1], [1, 0.5], [0.5, 0.125j, -0.0625]),
        polynomials([9, 1], [-3, 0, 5], [2, -1], [-3, 1, 0.5]),
    ],
    ids=["first", "second", "third"],
)
def test_the_bound_is_that_of_the_theorem(p, exponent, length):
    majorant, exponent = Majorant(p, length, Budget(1)), acb(exponent)
    kappa, bounds = theorem(p, length, exponent, 12, 31)
    assert majorant.contracts(exponent, 12, float(kappa) + 1e-9)
    assert not majorant.contracts(exponent, 12, float(kappa) - 1e-9)
    for found, bound in zip(majorant.amplification(exponent, 12, 31), bounds, strict=True):
        assert abs(found / bound - 1) < 1e-12


@pytest.mark.parametrize(("m", "holds"), [(-8, False), (-0.5, False), (0, False), (0.25, False), (0.5, True)])
def test_the_hypotheses_are_strict(m, holds):
    """Here κ is 1/(4m), which is below 1 for a negative m too."""
    majorant, exponent = Majorant(polynomials([0.25], [1]), 1, Budget(1)), acb(m - 9)
    assert majorant.contracts(exponent, 10) == holds
    if not holds:
        with pytest.raises(Rejection, match="not shown to converge"):
            majorant.amplification(exponent, 10, 10)


def test_m_must_be_positive_even_where_kappa_is_0():
    majorant = Majorant(polynomials([], [1]), 1, Budget(1))
    assert majorant.contracts(acb(0), 2) and not majorant.contracts(acb(0), 1)


def test_a_norm_holds_for_every_point_of_the_balls():
    assert norm([arb(0, 1), arb(-2, 1), acb(arb(2, 1), arb(-3, 1))]).upper() >= 9

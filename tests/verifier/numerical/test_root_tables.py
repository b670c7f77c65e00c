"""Isolated roots keep their names."""

import pytest
from flint import acb, arb, fmpq_poly, fmpz_poly
from handwritten_routes import (
    oracle_precision,  # noqa: F401
)

from certdf.verifier import Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.roots import Roots, RootTable, overlapping

X = Z = fmpq_poly([0, 1])


def test_multiples_of_a_polynomial_name_the_same_roots():
    table = RootTable(Budget(1))
    assert table.of(-6 * (Z**2 - 2)) is table.of(Z**2 - 2)


@pytest.mark.parametrize("ball", [arb(0, 2), arb(5)])
def test_a_ball_must_meet_exactly_one_root(ball):
    with pytest.raises(Rejection, match="does not tell two roots apart"):
        overlapping([acb(-1), acb(1)], acb(ball))


def test_roots_keep_their_places_when_flint_reorders_them():
    class Reordering(fmpz_poly):
        def complex_roots(self):
            calls.append(self)
            return super().complex_roots()[:: (-1) ** len(calls)]

    calls, roots = [], Roots(Reordering([-2, 0, 0, 1]), Budget(1))
    rough, fine = list(roots.balls(64)), roots.balls(1000)
    assert len(calls) == 2 and all(a.overlaps(b) for a, b in zip(rough, fine, strict=True))

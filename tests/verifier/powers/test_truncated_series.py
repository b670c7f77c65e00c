"""The size of a truncated series is checked before FLINT builds it."""

import pytest
from flint import fmpq, fmpq_poly

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.powers.truncated_series import multiply_add, polynomial

ZERO, ONE = fmpq(0), fmpq_poly(1)


@pytest.mark.parametrize(
    ("function", "arguments", "limit"),
    [
        (polynomial, [[ZERO] * 250_001], "consecutive terms"),
        (polynomial, [[fmpq(1, 2) ** 2**20] + [ZERO] * 10_000], "size of a polynomial"),
        (multiply_add, [ONE, ONE, ONE, 2**26], "size of a polynomial"),
        (multiply_add, [ONE, ONE / 2**6400, ONE, 2**20], "size of a polynomial"),
    ],
    ids=["terms", "a common denominator", "a long product", "a product's denominator"],
)
def test_a_size_is_refused_before_it_is_reached(function, arguments, limit):
    with pytest.raises(BeyondLimit, match=limit):
        function(Budget(1), *arguments)

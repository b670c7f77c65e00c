"""Forged powers and compositions that miss a condition of spec/powers.md on one side only, and the limits on size."""

import pytest
from flint import fmpq, fmpq_poly
from test_power_claims import checked, composition, entry, power

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.powers.truncated import check_composition, multiply_add, polynomial


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (entry(3, 1, "a1*a2"), "degree or weight"),
        (entry(3, 2, "2*a1*a3"), "degree or weight"),
        (entry(4, 2, "3*a1*a3 + a2^2"), "coefficient is wrong"),
        (entry(4, 3, "6*a1*a1*a2"), "rising order"),
        (entry(2, 1, "a1^999999999"), "too heavy"),
        (entry(2, 1, "a999999999"), "too heavy"),
        ({**entry(1, 1, "a1"), "entries": [{"n": 1, "k": 1, "polynomial": "a1", "z": 0}]}, "not known"),
        (power("1 1", "-1", "1 -1 1"), "does not determine"),
        (power("-1/8", "2/3", "1/4"), "positive"),
        (power("1/4", "1/2", "-1/2"), "positive"),
        (power("1 1", "2", "1/2 1"), "leading coefficient is wrong"),
        (power("1 1", "2", "1 2", 1, 3), "starts elsewhere"),
        (composition("1 1", "-1 1", "0 1"), "constant term"),
    ],
)
def test_a_forgery_is_rejected(claim, reason):
    with pytest.raises(Rejection, match=reason):
        checked(claim)


@pytest.mark.parametrize(
    "claim",
    [
        entry(0, 1, "0"),
        power("1 2", "1/2", "1 1"),
        power("", "1", "", 2, 2),
        composition("1 1", "0 0 1 0", "1 0 1 0"),
        composition("0 0 1", "0 0 1", "0 0 0 0 1"),
    ],
)
def test_a_claim_at_the_edge_of_a_condition_is_proved(claim):
    assert checked(claim).verdict == "proved"


ZERO, ONE = fmpq(0), fmpq_poly(1)


@pytest.mark.parametrize(
    ("function", "arguments", "limit"),
    [
        (polynomial, [[ZERO] * 250_001], "consecutive terms"),
        (polynomial, [[fmpq(1, 2) ** 2**20] + [ZERO] * 10_000], "size of a polynomial"),
        (multiply_add, [ONE, ONE, ONE, 2**26], "size of a polynomial"),
        (multiply_add, [ONE, ONE / 2**6400, ONE, 2**20], "size of a polynomial"),
        (check_composition, [[fmpq(1)] * 10_000, [ZERO] * 999 + [fmpq(2) ** 100_000], [ZERO] * 1000], "polynomial"),
    ],
    ids=["terms", "a common denominator", "a long product", "a product's denominator", "the table of powers"],
)
def test_a_size_is_refused_before_it_is_reached(function, arguments, limit):
    with pytest.raises(BeyondLimit, match=limit):
        function(Budget(1), *arguments)

"""The claim `truncated_composition`: its statement, and a forgery for each side condition (spec/powers.md)."""

import pytest
from flint import fmpq
from power_drafts import checked

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.powers.truncated_composition import require_composition


def composition(outer, inner, values):
    return {"kind": "truncated_composition", "outer": outer.split(), "inner": inner.split(), "values": values.split()}


@pytest.mark.parametrize(
    ("claim", "start"),
    [
        (composition("5 0 1", "0 1", "5 0 1"), "subs(5 + z^2 + O(z^3), z, z + O(z^2)) = 5 + z^2 + O(z^3) as"),
    ],
)
def test_the_statement(claim, start):
    assert checked(claim).statement.startswith(start)


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (composition("1 1", "1 1", "2 1"), "constant term"),
        (composition("1 1", "0 1 0", "1 1 0"), "not determined"),
        (composition("1 1 0", "0 1", "1 1 0"), "not determined"),
        (composition("1 0 1 0", "0 1", "1 0 1 0"), "not determined"),
        (composition("1 1", "0", "1 0"), "not determined"),
        (composition("1 1 1", "0 1 1", "1 1 1"), "other coefficients"),
        (composition("", "0", "0"), "empty"),
        (composition("1 1", "-1 1", "0 1"), "constant term"),
    ],
)
def test_a_forgery_is_rejected(claim, reason):
    with pytest.raises(Rejection, match=reason):
        checked(claim)


@pytest.mark.parametrize(
    "claim",
    [
        composition("1 1", "0 0 1 0", "1 0 1 0"),
        composition("0 0 1", "0 0 1", "0 0 0 0 1"),
    ],
)
def test_a_claim_at_the_edge_of_a_condition_is_proved(claim):
    assert checked(claim).verdict == "proved"


def test_the_table_of_powers_is_refused_before_it_is_built():
    inner = [fmpq(0)] * 999 + [fmpq(2) ** 100_000]
    with pytest.raises(BeyondLimit, match="polynomial"):
        require_composition(Budget(1), [fmpq(1)] * 10_000, inner, [fmpq(0)] * 1000)


def test_a_composition_in_several_blocks():
    """1/(1 - z - z^2) has the Fibonacci numbers."""
    assert checked(composition("1 " * 10, "0 1 1" + " 0" * 7, "1 1 2 3 5 8 13 21 34 55")).verdict == "proved"

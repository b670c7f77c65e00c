"""The claim `truncated_power`: its statement, and a forgery for each side condition (spec/powers.md)."""

from unittest.mock import Mock

import pytest
from power_drafts import checked

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.powers import costs


def power(base, exponent, values, valuation=0, first=0):
    keys = {"base_from": valuation, "base": base.split(), "exponent": exponent, "from": first, "values": values.split()}
    return {"kind": "truncated_power", **keys}


@pytest.mark.parametrize(
    ("claim", "start"),
    [
        (power("4 4", "-1/2", "1/2 -1/4", 2, -1), "(4*z^2 + 4*z^3 + O(z^4))^(-1/2) = 1/2*z^(-1) - 1/4 + O(z) as"),
        (power("-2", "3", "-8"), "(-2 + O(z))^3 = -8 + O(z) as"),
        (power("", "3", "", 2, 6), "O(z^2)^3 = O(z^6) as"),
    ],
)
def test_the_statement(claim, start):
    assert checked(claim).statement.startswith(start)


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (power("1 1", "2", "1 2", 1, 1), "starts elsewhere"),
        (power("1 2", "1/2", "1 1", 1, 0), "starts elsewhere"),
        (power("0 1", "2", "0 0"), "non-zero"),
        (power("", "0", "1"), "non-zero"),
        (power("1 1", "2", "1 2 1"), "does not determine"),
        (power("1 2", "1/2", "-1 -1"), "positive"),
        (power("-1", "2/3", "1"), "positive"),
        (power("1 1", "2", "2 4"), "leading coefficient is wrong"),
        (power("1 1 0", "2", "1 2 2"), "fails"),
        (power("1 1", "0", "1 0 0 1"), "fails"),
        (power("", "-1", "", 1, -1), "without values"),
        (power("", "0", "", 1, 0), "without values"),
        (power("", "1/2", "", 2, 1), "without values"),
        (power("1", "2", ""), "without values"),
        (power("x", "1", "x"), "cannot be used"),
        (power("1 1", "-1", "1 -1 1"), "does not determine"),
        (power("-1/8", "2/3", "1/4"), "positive"),
        (power("1/4", "1/2", "-1/2"), "positive"),
        (power("1 1", "2", "1/2 1"), "leading coefficient is wrong"),
        (power("1 1", "2", "1 2", 1, 3), "starts elsewhere"),
    ],
)
def test_a_forgery_is_rejected(claim, reason):
    with pytest.raises(Rejection, match=reason):
        checked(claim)


@pytest.mark.parametrize(
    "claim",
    [
        power("1 2", "1/2", "1 1"),
        power("", "1", "", 2, 2),
    ],
)
def test_a_claim_at_the_edge_of_a_condition_is_proved(claim):
    assert checked(claim).verdict == "proved"


@pytest.mark.parametrize("claim", [power("2", "9" * 30, "2"), power("2", "1/" + "9" * 30, "2")])
def test_the_work_is_bounded_first(claim):
    with pytest.raises(BeyondLimit):
        checked(claim)


@pytest.mark.parametrize("estimate", ["leading_powers", "common_multiple"])
def test_each_estimate_is_paid(monkeypatch, estimate):
    monkeypatch.setattr(costs, estimate, Mock(side_effect=BeyondLimit(estimate)))
    with pytest.raises(BeyondLimit, match=estimate):
        checked(power("2", "2", "4"))

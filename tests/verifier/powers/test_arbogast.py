"""The claim `arbogast`: its statement, and a forgery for each side condition (spec/powers.md)."""

from unittest.mock import Mock

import pytest
from power_drafts import checked

from certdf.verifier import BeyondLimit, Rejection
from certdf.verifier.powers import costs


def table(form, *entries):
    return {"kind": "arbogast", "form": form, "entries": [{"n": n, "k": k, "polynomial": p} for n, k, p in entries]}


def entry(n, k, polynomial):
    return table("ordinary", (n, k, polynomial))


@pytest.mark.parametrize(
    ("claim", "start"),
    [
        (entry(4, 2, "2*a1*a3 + a2^2"), "A(4, 2) = 2*a1*a3 + a2^2\nwhere A(n, k) = coefficient((a1*z + "),
        (table("ordinary", (0, 0, "1"), (2, 0, "0"), (1, 2, "0")), "A(0, 0) = 1; A(2, 0) = 0; A(1, 2) = 0\n"),
        (table("partial_bell", (4, 2, "4*x1*x3 + 3*x2^2")), "B(4, 2) = 4*x1*x3 + 3*x2^2\nwhere B(n, k) = n!/k!*"),
        (table("complete_bell", (2, 1, "x2"), (2, 2, "x1^2")), "B(2) = x2 + x1^2\n"),
        (table("faa_di_bruno", (2, 1, "g2"), (2, 2, "g1^2")), "diff(f(g(z)), z, 2) = f1*(g2) + f2*(g1^2)\n"),
    ],
)
def test_the_statement(claim, start):
    assert checked(claim).statement.startswith(start)


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (entry(4, 2, "2*a1*a3"), "missing"),
        (entry(4, 2, "0"), "missing"),
        (entry(0, 0, "0"), "missing"),
        (entry(4, 2, "a1*a3 + 2*a2^2"), "coefficient is wrong"),
        (entry(4, 2, "a2^2 + a2^2 + 1*a2^2"), "repeated"),
        (entry(5, 2, "2*a1*a4 + 2*a4*a1"), "rising order"),
        (entry(4, 2, "2*a2*a2 + a2^2"), "rising order"),
        (entry(5, 2, "2*a1*a4 + 2*a1^1*a4"), "malformed"),
        (entry(5, 2, "2*a1*a4 + 2*a01*a4"), "malformed"),
        (entry(5, 2, "2*a1*a4 + 2*a1*a3"), "degree or weight"),
        (entry(2, 2, "2*a2"), "degree or weight"),
        (entry(2, 0, "1"), "degree or weight"),
        (entry(2, 2, "2*a0*a2"), "malformed"),
        (entry(2, 1, "x2"), "malformed"),
        (entry(2, 1, "a2\n"), "malformed"),
        (entry(2, 1, "a999999999^999999999"), "too heavy"),
        (entry(-1, 1, "0"), "less than 0"),
        (entry(1, -1, "0"), "less than 0"),
        (table("ordinary"), "empty"),
        (table("other", (1, 1, "a1")), "not known"),
        (table("partial_bell", (4, 2, "2*x1*x3 + x2^2")), "coefficient is wrong"),
        (table("complete_bell", (2, 1, "x2")), "whole row"),
        (table("complete_bell", (2, 1, "x2"), (2, 1, "x2")), "whole row"),
        (table("faa_di_bruno", (2, 1, "g2"), (3, 2, "3*g1*g2")), "whole row"),
        (entry(3, 1, "a1*a2"), "degree or weight"),
        (entry(3, 2, "2*a1*a3"), "degree or weight"),
        (entry(4, 2, "3*a1*a3 + a2^2"), "coefficient is wrong"),
        (entry(4, 3, "6*a1*a1*a2"), "rising order"),
        (entry(2, 1, "a1^999999999"), "too heavy"),
        (entry(2, 1, "a999999999"), "too heavy"),
        ({**entry(1, 1, "a1"), "entries": [{"n": 1, "k": 1, "polynomial": "a1", "z": 0}]}, "not known"),
    ],
)
def test_a_forgery_is_rejected(claim, reason):
    with pytest.raises(Rejection, match=reason):
        checked(claim)


@pytest.mark.parametrize(
    "claim",
    [
        entry(0, 1, "0"),
    ],
)
def test_a_claim_at_the_edge_of_a_condition_is_proved(claim):
    assert checked(claim).verdict == "proved"


@pytest.mark.parametrize("claim", [entry(10**17, 1, "0"), entry(1, 10**17, "0")])
def test_the_work_is_bounded_first(claim):
    with pytest.raises(BeyondLimit):
        checked(claim)


def test_the_row_of_0_is_whole():
    assert checked(table("complete_bell", (0, 0, "1"))).statement.startswith("B(0) = 1\n")


@pytest.mark.parametrize("estimate", ["entry", "factor"])
def test_each_estimate_is_paid(monkeypatch, estimate):
    monkeypatch.setattr(costs, estimate, Mock(side_effect=BeyondLimit(estimate)))
    with pytest.raises(BeyondLimit, match=estimate):
        checked(entry(1, 1, "a1"))

"""The claims of spec/powers.md: their statements, and a forgery for each side condition."""

import json

import pytest
from handwritten import Draft

from certdf.verifier import BeyondLimit, Rejection, check


def checked(claim):
    return check(json.dumps({**Draft("x").header, "nodes": [], "steps": [], "claim": claim}))


def table(form, *entries):
    return {"kind": "arbogast", "form": form, "entries": [{"n": n, "k": k, "polynomial": p} for n, k, p in entries]}


def entry(n, k, polynomial):
    return table("ordinary", (n, k, polynomial))


def power(base, exponent, values, valuation=0, first=0):
    keys = {"base_from": valuation, "base": base.split(), "exponent": exponent, "from": first, "values": values.split()}
    return {"kind": "truncated_power", **keys}


def composition(outer, inner, values):
    return {"kind": "truncated_composition", "outer": outer.split(), "inner": inner.split(), "values": values.split()}


@pytest.mark.parametrize(
    ("claim", "start"),
    [
        (entry(4, 2, "2*a1*a3 + a2^2"), "A(4, 2) = 2*a1*a3 + a2^2\nwhere A(n, k) = coefficient((a1*z + "),
        (table("ordinary", (0, 0, "1"), (2, 0, "0"), (1, 2, "0")), "A(0, 0) = 1; A(2, 0) = 0; A(1, 2) = 0\n"),
        (table("partial_bell", (4, 2, "4*x1*x3 + 3*x2^2")), "B(4, 2) = 4*x1*x3 + 3*x2^2\nwhere B(n, k) = n!/k!*"),
        (table("complete_bell", (2, 1, "x2"), (2, 2, "x1^2")), "B(2) = x2 + x1^2\n"),
        (table("faa_di_bruno", (2, 1, "g2"), (2, 2, "g1^2")), "diff(f(g(z)), z, 2) = f1*(g2) + f2*(g1^2)\n"),
        (power("4 4", "-1/2", "1/2 -1/4", 2, -1), "(4*z^2 + 4*z^3 + O(z^4))^(-1/2) = 1/2*z^(-1) - 1/4 + O(z) as"),
        (power("-2", "3", "-8"), "(-2 + O(z))^3 = -8 + O(z) as"),
        (power("", "3", "", 2, 6), "O(z^2)^3 = O(z^6) as"),
        (composition("5 0 1", "0 1", "5 0 1"), "subs(5 + z^2 + O(z^3), z, z + O(z^2)) = 5 + z^2 + O(z^3) as"),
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
        (composition("1 1", "1 1", "2 1"), "constant term"),
        (composition("1 1", "0 1 0", "1 1 0"), "not determined"),
        (composition("1 1 0", "0 1", "1 1 0"), "not determined"),
        (composition("1 0 1 0", "0 1", "1 0 1 0"), "not determined"),
        (composition("1 1", "0", "1 0"), "not determined"),
        (composition("1 1 1", "0 1 1", "1 1 1"), "other coefficients"),
        (composition("", "0", "0"), "empty"),
    ],
)
def test_a_forgery_is_rejected(claim, reason):
    with pytest.raises(Rejection, match=reason):
        checked(claim)


@pytest.mark.parametrize(
    "claim", [entry(10**17, 1, "0"), entry(1, 10**17, "0"), power("2", "9" * 30, "2"), power("2", "1/" + "9" * 30, "2")]
)
def test_the_work_is_bounded_first(claim):
    with pytest.raises(BeyondLimit):
        checked(claim)

"""Each limit of the numerical rules stops a certificate under its own name, before FLINT is asked for too much."""

import pytest
from flint import acb_poly, arb, arb_poly, fmpq_poly
from handwritten import stopped, verified
from handwritten_routes import edited, oracle_precision, root, route, step, transition  # noqa: F401

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical import local_bases, routes
from certdf.verifier.numerical.local_bases import Class, Exponent
from certdf.verifier.numerical.roots import RootTable
from certdf.verifier.numerical.summation import Summation
from certdf.verifier.numerical.tails import Majorant, magnitude

MEMORY = "the size of the stored terms"
EXP = ["-1", "1"]


def one_step(operator):
    order = len(operator) - 1
    return transition(operator, route([0, 1], step(None, 1)), [[0] * order] * order)


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        (lambda: ("route.steps.0.terms", 20_000_001), "the number of terms of a series"),
        (lambda: ("route.steps.0.inverse", 200_001), "the length of an inverse series"),
        (lambda: ("matrix.0.0.re", "1" * (2**22 + 1)), "the length of a number in digits"),
        (lambda: ("operator", ["1"] * 102), "the order of an operator that is solved numerically"),
        (lambda: ("operator", ["z^1001", "1"]), "the degree of a polynomial whose roots"),
        (lambda: ("route.path.1", root([2] + [0] * 1000 + [1], "1")), "the degree of a polynomial whose roots"),
    ],
    ids=["terms", "inverse", "digits", "order", "operator", "root"],
)
def test_one_past_a_limit(changes, limit):
    stopped(edited(one_step(EXP), *changes()), limit, BeyondLimit)


def test_denominators_whose_common_multiple_is_too_long(monkeypatch):
    monkeypatch.setattr(local_bases, "NUMBER", local_bases.NUMBER._replace(size=100))
    stopped(one_step([f"1/{3**20}", f"1/{2**30}"]), "the size of a number", BeyondLimit)


@pytest.mark.parametrize("operator", [["0"] * 30 + ["1"], ["z^1000", "1"]], ids=["product", "shifted operator"])
def test_a_route_that_needs_too_much_memory(operator):
    stopped(edited(one_step(operator), "precision", 2**22), MEMORY, BeyondLimit)


class Scarce(Budget):
    """The same limit on memory, for small examples."""

    def __init__(self, bits):
        super().__init__(1)
        self.bits = bits

    def check(self, limit, amount):
        super().check(limit._replace(size=self.bits) if limit.what.startswith(MEMORY) else limit, amount)


def summation_of(p, budget):
    return Summation(p, Class(Exponent(RootTable(budget).of(fmpq_poly([0, 1])), 0, 0), {0: 1}, 1), (1,), budget)


def test_an_inverse_series_that_needs_too_much_memory():
    for p, length in (([[1], [1]], 1000), ([[1] * 1000, [1]], 1)):
        with pytest.raises(BeyondLimit, match=MEMORY):
            Majorant(list(map(acb_poly, p)), length, Scarce(100_000))


@pytest.mark.parametrize(("splitting", "bits"), [(False, 10**5), (True, 2 * 10**6)])
def test_a_sum_that_needs_too_much_memory(splitting, bits):
    p = [acb_poly([0] * 30 + [1]), acb_poly([1])]
    with pytest.raises(BeyondLimit, match=MEMORY):
        summation_of(p, Scarce(bits)).taylor(Majorant(p, 1, Budget(1)), 100, splitting)


@pytest.mark.parametrize("splitting", [False, True])
def test_guard_bits_grow_with_the_cancellation_up_to_the_limit(splitting, monkeypatch):
    way = route([0, -200], step(None, 1, terms=700, splitting=splitting))
    certificate = transition(EXP, way, [[0]], rad="1e-40")
    assert verified(certificate).verdict == "proved"
    monkeypatch.setattr(routes, "PRECISION", routes.PRECISION._replace(size=100))
    stopped(certificate, "the precision in bits", BeyondLimit)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_huge_exact_coefficient_is_not_made_an_integer(sign):
    """FLINT would abort."""
    entries = [arb_poly([arb((sign, 2**40))]), arb_poly([2])]
    assert summation_of([acb_poly([0, 1]), acb_poly([1])], Budget(1)).cancelled(entries) is entries


def test_the_magnitude_of_a_bound():
    assert [magnitude(bound) for bound in (arb(1000), arb(3 * 2**50), arb(600, 500))] == [10, 52, 11]
    assert magnitude(arb(0)) < -(10**9)


@pytest.mark.parametrize(
    "polynomial",
    [[10**2000 - 2, -2 * 10**2000, 10**2000], [-2, 2**102, -(2**201)] + [0] * 27 + [1]],
    ids=["a great height", "a high degree"],
)
def test_roots_that_are_too_close(polynomial):
    stopped(edited(one_step(EXP), "route.path.1", root(polynomial, "2")), "the closeness of the roots", BeyondLimit)

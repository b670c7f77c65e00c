"""Each limit of the numerical rules stops a certificate under its own name, before FLINT is asked for too much."""

import time

import pytest
from continued_formulas import times_zero
from flint import acb_poly
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    EXP,
    apply,
    edited,
    loop_around_i,
    oracle_precision,  # noqa: F401
    point,
    root,
    route,
    step,
    transition,
)
from local_series import recurrence_of

from certdf.verifier import BeyondLimit
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical import costs
from certdf.verifier.numerical.summation import sum_class
from certdf.verifier.numerical.tails import Majorant


def one_step(operator):
    order = len(operator) - 1
    return transition(operator, route([0, 1], step(None, 1)), [[0] * order] * order)


def nested(depth):
    return apply("negate", nested(depth - 1)) if depth else point(2)


@pytest.mark.parametrize(
    "changes",
    [
        ("precision", 10**15),
        ("route.steps.0.terms", 10**15),
        ("route.steps.0.inverse", 10**15),
        ("precision", 10**6, "route.steps.0.terms", 10**7, "route.steps.0.centre", "start", "matrix.0.0.re", "1"),
        ("route.steps", [{}] * 60_000),
        ("route.path.1", nested(60)),
        ("route.path.1", root([2] + [0] * 5000 + [1], "1")),
        ("route.path.1", root([10**2000 - 2, -2 * 10**2000, 10**2000], "2")),
        ("route.path.1", root([2, 0, 1], "1e" + "9" * 30)),
        ("matrix.0.0.rad", "1e" + "9" * 5000),
        ("matrix.0.0.re", "1" * 5_000_000),
        ("operator", ["1"] * 500),
        ("operator", ["1", "0", "z^40000 + 2"]),
        ("operator", ["0", f"{-(10**12)}", "z"]),
        ("operator", ["0", f"{-(10**12)}", "z - 9"], "apparent", [["-9", "1"]]),
    ],
    ids=lambda changes: changes[-2],
)
def test_a_bomb_is_stopped_at_once(changes):
    certificate, start = edited(loop_around_i(), *changes), time.process_time()
    stopped(certificate, "past the limit", BeyondLimit)
    assert time.process_time() - start < 3


MEMORY = "the size of the stored terms"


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
    monkeypatch.setattr(costs, "NUMBER", costs.NUMBER._replace(size=100))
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


def test_an_inverse_series_that_needs_too_much_memory():
    for p, length in (([[1], [1]], 1000), ([[1] * 1000, [1]], 1)):
        with pytest.raises(BeyondLimit, match=MEMORY):
            Majorant(list(map(acb_poly, p)), length, Scarce(100_000))


@pytest.mark.parametrize(("splitting", "bits"), [(False, 10**5), (True, 2 * 10**6)])
def test_a_sum_that_needs_too_much_memory(splitting, bits):
    p = [acb_poly([0] * 30 + [1]), acb_poly([1])]
    with pytest.raises(BeyondLimit, match=MEMORY):
        sum_class(recurrence_of(p), Majorant(p, 1, Budget(1)), 100, splitting, Scarce(bits))


@pytest.mark.parametrize(
    "polynomial",
    [[10**2000 - 2, -2 * 10**2000, 10**2000], [-2, 2**102, -(2**201)] + [0] * 27 + [1]],
    ids=["a great height", "a high degree"],
)
def test_roots_that_are_too_close(polynomial):
    stopped(edited(one_step(EXP), "route.path.1", root(polynomial, "2")), "the closeness of the roots", BeyondLimit)


def test_a_polynomial_is_not_divided_at_an_end_where_it_is_not_0():
    d, end = Draft(), point(f"{10**3000 + 1}/{3 * 10**3000}")
    assert verified(times_zero(d, d.raised(d.in_z("z^1500 + 1"), "1/2"), [0, end])).data["principal"]


def test_the_division_at_an_end_is_paid_for_first():
    d, end = Draft(), point(f"{10**3000 - 1}/{10**3000}")
    certificate = times_zero(d, d.raised(d.in_z("-z^700 + 1"), "1/2"), [0, end])
    stopped(certificate, "principal values: the size of the stored terms", BeyondLimit)


def test_a_shared_node_has_its_guard_once(monkeypatch):
    d = Draft()
    node = d.raised(d.in_z("z + 1"), "1/2")
    for _ in range(10):
        node = d.add(node, node)
    monkeypatch.setattr(costs, "BALL_WORK", costs.BALL_WORK._replace(size=10**8))
    assert verified(times_zero(d, node, [0, *[point(f"{j}/80") for j in range(1, 21)]])).data["principal"]


def test_each_guard_is_paid_for_on_each_piece(monkeypatch):
    d = Draft(generators=60)
    base = d.in_z("z + 1")
    node = d.add(*[d.raised(base, f"1/{q}") for q in range(2, 52)])
    certificate = times_zero(d, node, [0, *[point(f"{j}/400") for j in range(1, 101)]])
    monkeypatch.setattr(costs, "BALL_WORK", costs.BALL_WORK._replace(size=10**8))
    stopped(certificate, "principal values: the work in ball arithmetic", BeyondLimit)

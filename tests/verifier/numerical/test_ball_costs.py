"""Each limit of the numerical rules stops a certificate under its own name, before FLINT is asked for too much."""

import time

import pytest
from continued_formulas import times_zero
from flint import acb_poly
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    EXP,
    HALF,
    apply,
    edited,
    elliptic,
    loop_around_i,
    oracle_precision,  # noqa: F401
    point,
    root,
    route,
    step,
    transition,
    value,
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
        (lambda: ("route.path.1.re", "1" * (2**22 + 1)), "the length of a number in digits"),
        (lambda: ("operator", ["1"] * 102), "the order of an operator that is solved numerically"),
        (lambda: ("operator", ["z^1001", "1"]), "the degree of a polynomial whose roots"),
        (lambda: ("route.path.1", root([2] + [0] * 1000 + [1], "1")), "the degree of a polynomial whose roots"),
    ],
    ids=["terms", "inverse", "digits", "digits of a rational", "order", "operator", "root"],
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


def between_algebraic_points():
    way = route([root([1, -1, 1], "0.5", "0.9"), root([1, 1, 1], "-0.5", "0.9")], step(None, 1, terms=20))
    return transition(["-2*z + 1", "2*z^2 - 2*z + 2"], way, [[0]], HALF, rad="9")


def with_an_apparent_point():
    return transition(["1", "-z - 1", "z"], route([1]), [[1, 0], [0, 1]], apparent=[[0, 1]])


def with_pi():
    d = Draft("Pi")
    node = d.annihilator(d.in_z("Pi"), ["0", "1"])
    return value(d, node, route([0, apply("Pi")], step(None, 1, terms=4)), 0, rad="9")


def with_a_root_at_0():
    d = Draft()
    return times_zero(d, d.raised(d.in_z("-z^3 + z^2"), "1/2", 2), [0, 1])


def with_one_sum():
    d = Draft()
    node = d.annihilator(d.generating(d.named("geometric", "1")), ["-1", "-z + 1"])
    return edited(value(d, node, route([0, 0.5], step(None, 1)), 2), "principal", True)


CERTIFICATES = {
    lambda: elliptic(splitting=True): (
        "decimal rational factoring root_isolation common_denominator exact_recurrence norm disk product_of_steps"
        " local_operator columns_of_class inverse_series stepping product_tree"
    ),
    between_algebraic_points: "differences_of_roots",
    with_an_apparent_point: "exact_row",
    with_pi: "operation",
    with_a_root_at_0: "root_of_unity guard_on_piece germ_of_node germ_product germ_of_polynomial exact_division",
    with_one_sum: "moduli",
}
ESTIMATES = {name: make for make, names in CERTIFICATES.items() for name in names.split()}


@pytest.mark.parametrize("estimate", ESTIMATES)
def test_an_estimate_can_stop_the_check(monkeypatch, estimate):
    def refuse(*_, **__):
        raise BeyondLimit(estimate)

    monkeypatch.setattr(costs, estimate, refuse)
    stopped(ESTIMATES[estimate](), estimate, BeyondLimit)

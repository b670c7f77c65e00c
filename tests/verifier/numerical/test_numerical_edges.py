"""Numerical certificates at the edge of one side condition, most of which state something false."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import acb, arb, ctx, fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    ELLIPTIC,
    apply,
    basis,
    edited,
    function,
    gauss,
    oracle_precision,  # noqa: F401
    point,
    real,
    root,
    route,
    step,
    transition,
    value,
    walk,
)

from certdf.verifier.kernel.budget import Budget
from certdf.verifier.kernel.graph import Graph
from certdf.verifier.kernel.syntax import Fields
from certdf.verifier.numerical.balls import complex_text
from certdf.verifier.numerical.constants import Constants
from certdf.verifier.numerical.routes import Route

OUTSIDE = "the ball does not contain"
OBSTACLE = "may contain a singular point"
EXP = ["-1", "1"]
SQRT = ["-1", "2*z"]
HALF = basis("1/2")


def exponential(**keys):
    return transition(EXP, route([0, 1], step(None, 1, terms=50)), [[arb(1).exp()]], **keys)


@pytest.mark.parametrize(
    ("place", "new", "reason"),
    [
        ("precision", 0, "less than 1"),
        ("route.steps.0.terms", -1, "less than 0"),
        ("route.steps.0.inverse", 0, "less than 1"),
        ("start_basis.0.log", -1, "less than 0"),
        ("start_basis", basis(0, 1), "not the order"),
        ("route.path", [], "path is empty"),
        ("route.note", "", "is not known"),
        ("route.steps.0.note", "", "is not known"),
        ("start_basis.0.note", "", "is not known"),
        ("matrix.0.0.note", "", "is not known"),
        ("operator", ["z"], "order 0"),
    ],
)
def test_a_malformed_claim(place, new, reason):
    stopped(edited(exponential(), place, new), reason)


def test_the_least_precision_still_has_its_guard_bits():
    assert verified(exponential(precision=1, rad="1e-17")).verdict == "proved"


@pytest.mark.parametrize(("re", "rad", "holds"), [("1e1", "1", False), ("1e1", "1e1", True), ("0.1e1", "0", True)])
def test_a_decimal_with_a_positive_exponent(re, rad, holds):
    certificate = edited(transition(EXP, route([0]), [[1]]), "matrix.0.0", {"re": re, "im": "0", "rad": rad})
    if holds:
        assert f"[{re} +/- {rad}]" in verified(certificate).statement
    else:
        stopped(certificate, OUTSIDE)


def test_the_spelling_of_a_complex_number():
    assert str(complex_text("0", "2")) == "2*I" and str(complex_text("0", "0")) == "0"
    certificate = transition(EXP, route([apply("power", apply("power", 2, 1j), -2)]), [[1]])
    assert "along (2^I)^(-2) lies" in verified(certificate).statement


def test_waypoints_that_are_misplaced():
    """The claim is that exp(1) = exp(1/2)."""
    for steps in ([step(0.5, 1)], [step(None, 0), step(None, 1)], [step(apply("sin", 1), 0), step(None, 1)]):
        stopped(transition(EXP, route([0, 1], *steps), [[arb(0.5).exp()]]), "must be rational, and null exactly")


@pytest.mark.parametrize("reaches", [("1/2", "1/4"), ("1/2", "2")])
def test_a_reach_that_falls_or_overshoots(reaches):
    way = route([0, 1], step(0.25, reaches[0], terms=40), step(0.5, reaches[1], terms=40), step(None, 1, terms=40))
    stopped(transition(EXP, way, [[arb(1).exp()]]), "step 1: the reach falls, or is past the end")


def test_a_path_of_one_point_that_is_not_algebraic():
    """At the singular point sin(0), no solution has the monomial 1."""
    stopped(transition(SQRT, route([apply("sin", 0)]), [[1]]), "not shown to be ordinary")
    assert "along exp(-9) lies" in verified(transition(SQRT, route([apply("exp", -9)]), [[1]])).statement


def test_a_singular_step_that_covers_two_segments():
    """The path passes above 0 and the steps below it, so each claim has the wrong sign."""
    path, waypoint = [0, 1, -1 + 0.125j, -4 - 4j], 0.125 - 1j
    wrong = acb(path[-1]).sqrt()
    way = route(path, step(waypoint, 2), step(None, 3, "middle"))
    stopped(transition(SQRT, way, [[wrong]], HALF, rad="1e-9"), "does not end on the first segment")
    way = route(path[::-1], step(waypoint, 1, "middle"), step(None, 3, "end"))
    stopped(transition(SQRT, way, [[1 / wrong]], end=HALF, rad="1e-9"), "does not begin on the last segment")


def test_a_last_step_that_covers_all_or_none_of_the_last_segment():
    assert verified(transition(SQRT, route([4, 0], step(None, 1, "end")), [[0.5]], end=HALF)).verdict == "proved"
    way = route([1, 0], step(0.5, 1, "middle"), step(None, 1, "end"))
    certificate = transition(["-1", "z"], way, [[1]], end=basis(1), apparent=[[0, 1]])
    stopped(certificate, "does not begin on the last segment")


@pytest.mark.parametrize(
    "vertex",
    [-1, apply("multiply", 1j, apply("log", apply("add", -1, apply("multiply", 1j, apply("sin", apply("Pi"))))))],
    ids=["exact", "minus pi in a ball that reaches pi"],
)
def test_one_vertex_beyond_the_singular_point(vertex):
    """The path goes around 0 and the steps do not, so the claim has the wrong sign."""
    start, end = 1 + 0.25j, 1 - 0.25j
    wrong = [[acb(end).sqrt() / acb(start).sqrt()]]
    steps = step(1 + 0.125j, "1/100"), step(1 - 0.125j, "199/100"), step(None, 2)
    stopped(transition(SQRT, route([start, vertex, end], *steps), wrong), f"step 1: .*{OBSTACLE}")


def test_a_path_that_touches_a_pole_on_the_rim_of_the_disk():
    stopped(transition(["1", "z"], route([1, 0, 1.25], step(None, 2)), [[real("4/5")]]), OBSTACLE)


def test_a_step_whose_matrix_may_be_singular():
    way = route([10, 0], step(None, 1, "end", terms=15))
    stopped(transition(["1", "1"], way, [[0]], rad="1"), "not shown to be invertible")


@pytest.mark.parametrize("sign", [1, -1])
def test_sums_that_divide_by_a_ball_around_0(sign):
    """The exponents 0 and ±(5 + 10^-200) are too close to a resonance for this precision."""
    exponent = sign * (5 + Fraction(1, 10**200))
    operator, start = ["1", str(1 - exponent), "z"], basis(0, exponent)
    certificate = transition(operator, route([0, 1], step(None, 1, terms=30)), [[0, 0], [0, 0]], start, precision=1)
    stopped(certificate, "the sums are not finite")


def test_terms_that_are_not_finite_at_a_high_precision():
    big = 10**2000
    operator, start = [str(big), str(-4 * big - 1), f"{big}*z"], basis(0, f"{5 * big + 1}/{big}")
    certificate = transition(operator, route([0, 1], step(None, 1, terms=300)), [[0, 0], [0, 0]], start, precision=1600)
    stopped(certificate, "the sums are not finite")


def test_a_term_that_divides_by_a_ball_around_0():
    d = Draft("Pi")
    with ctx.workprec(400):
        digits = (arb.pi() * 10**100).floor().unique_fmpz()
    node = d.differential(EXP, [f"(1)/({10**100}*Pi - {digits})"])
    stopped(value(d, node, route([0]), 0, rad="1", precision=1), "the value is not finite")


def test_a_direction_from_an_irrational_to_a_rational_point_that_is_exactly_negative():
    """The solution is the square root of the minimal polynomial f of sqrt(2) + i."""
    start, end = acb(arb(2).sqrt(), 1), acb(1, 1)
    entry = acb(0, (start - end).real.sqrt())
    for other in (start.conjugate(), -start, -start.conjugate()):
        entry *= ((end - other) / (start - other)).sqrt()
    way = route([root([9, 0, -2, 0, 1], "1.4", "1"), 1 + 1j], step(None, 1))
    assert verified(transition(["-2*z^3 + 2*z", "z^4 - 2*z^2 + 9"], way, [[entry]], HALF)).verdict == "proved"


def is_real(a, b, radius):
    """Whether b - a counts as real, if it is known only to this radius."""
    constants = Constants(Graph(Fields({**Draft().header, "nodes": []}), Budget(1)))
    owner = SimpleNamespace(budget=constants.budget, structure=SimpleNamespace(table=constants.table))
    a, b = constants.read(a), constants.read(b)
    return Route.is_real(owner, b.ball() - a.ball() + acb(arb(0, radius), arb(0, radius)), a, b)


def test_a_difference_that_is_not_real_but_has_a_real_conjugate_nearby():
    """From a = sqrt(-2) to a - 1 + t, for the real cube root t of 2/1000 and for the one below the axis."""
    u = fmpq_poly([1, 1])
    polynomial = ((u**3 - 6 * u - fmpq(2, 1000)) ** 2 + 2 * (3 * u**2 - 2) ** 2).numer().coeffs()
    a = root([2, 0, 1], "0", "1.4")
    assert is_real(a, root(polynomial, "-0.87", "1.41"), 0.01)
    assert not is_real(a, root(polynomial, "-1.06", "1.3"), 0.25)


@pytest.mark.parametrize("height", ["-1/1000", "0", "1/1000"])
def test_a_rational_difference_is_real_only_at_the_same_height(height):
    assert is_real(point(0), point(-1, height), 0.25) == (height == "0")


@pytest.mark.parametrize("start", [-1, apply("sin", 1)])
def test_a_value_along_a_path_from_elsewhere(start):
    stopped(value(*function("exp", EXP), route([start]), 1), "does not start at 0")


@pytest.mark.parametrize("c", ["1", "1/2"], ids=["logarithm", "square root"])
def test_a_series_has_no_part_on_the_other_monomial(c):
    operator = ELLIPTIC if c == "1" else gauss("1/2", "1/2", c)
    draft, node = function("hypergeom", operator, upper=["1/2", "1/2"], lower=[c])
    number = acb(0.25).hypgeom_2f1(0.5, 0.5, real(c))
    assert verified(value(draft, node, walk([0, 0.25], 1, "start", terms=90), number)).verdict == "proved"


def test_an_operator_with_a_parameter_in_one_coefficient():
    d = Draft("x")
    stopped(value(d, d.differential(["-x", "1"], ["1"]), route([0]), 1), "the operator has a parameter")

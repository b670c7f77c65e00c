"""The claim `value`: limits, differences and constant terms."""

import pytest
from continued_formulas import claiming, continued
from flint import acb, arb, ctx
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    ATAN,
    DIVERGES,
    ELLIPTIC,
    EXP,
    OUTSIDE,
    apply,
    arctangent,
    claim_of,
    edited,
    either_method,
    function,
    gauss,
    oracle_precision,  # noqa: F401
    point,
    real,
    route,
    step,
    value,
    walk,
)

from certdf.verifier import Rejection, check


@either_method
def test_a_value_outside_the_disk(splitting):
    text = claim_of(arctangent(splitting=splitting))
    assert text.startswith("the value at 2 of the series atan(z) at 0 continued along 0 -> 2 lies in 1.107148717")


def test_a_limit_at_a_singular_point():
    a, b, c = "1/3", "1/5", "3/2"
    x, y, w = map(real, (a, b, c))
    number = w.gamma() * (w - x - y).gamma() / (w - x).gamma() / (w - y).gamma()
    way = walk([0, 1], 2, first="start", last="end")
    text = claim_of(value(*function("hypergeom", gauss(a, b, c), upper=[a, b], lower=[c]), way, number))
    assert text.startswith("the limit at 1 of the series hypergeom([1/3, 1/5], [3/2], z) at 0")


def test_a_limit_with_no_constant_monomial_is_zero():
    d = Draft()
    node = d.differential(["1", "-2*z + 2"], ["1"])
    text = claim_of(value(d, node, walk([0, 1], 2, last="end"), 0, rad="0"))
    assert "lies in 0 +/- 0\nwhere y is the power series with (2 - 2*z)*y' + y = 0; y = 1 + O(z)\n" in text


def test_a_difference_of_two_values():
    number, minus = arb(2).atan() + arb.pi() / 4, walk([0, -1], 2)
    text = claim_of(value(*function("atan", ATAN), walk([0, 2], 4), number, minus))
    assert ", minus the value at -1 of the same series continued along 0 -> -1, lies in " in text


def test_a_series_with_pi_in_its_terms():
    d = Draft("Pi")
    node = d.annihilator(d.function("acos"), ["0", "-z", "-z^2 + 1"])
    assert "acos(z)" in claim_of(value(d, node, walk([0, 0.5], 1), arb.pi() / 3))


def test_a_series_with_a_pole():
    d = Draft()
    node = d.annihilator(d.divide(d.function("exp"), d.in_z("z"), 1), ["-z + 1", "z"])
    assert "exp(z)/z" in claim_of(value(d, node, route([0, -2], step(None, 1)), -arb(-2).exp() / 2))


@pytest.mark.parametrize(
    ("operator", "initial"),
    [(ELLIPTIC, ["1"]), (["-1", "-2*z + 2"], ["1"]), (["1", "z - 1", "z^2 - 2*z + 1"], ["1", "0"])],
    ids=["logarithm", "pole", "oscillation"],
)
def test_a_limit_that_does_not_exist(operator, initial):
    d, way = Draft(), walk([0, 1], 2, first="start", last="end")
    stopped(value(d, d.differential(operator, initial), way, 0, rad="100"), "may have no limit")


def test_a_zero_limit_with_steps_that_fail():
    d, way = Draft(), walk([0, 1], 2, last="end", terms=1)
    stopped(value(d, d.differential(["1", "-2*z + 2"], ["1"]), way, 0), DIVERGES)


def test_a_value_that_does_not_start_at_0():
    stopped(value(*function("exp", ["-1", "1"]), walk([1, 2], 1), arb(1).exp()), "route: .*does not start at 0")
    certificate = value(*function("exp", ["-1", "1"]), walk([0, 1], 1), 0, minus=walk([1, 2], 1))
    stopped(certificate, "minus: .*does not start at 0")


def test_a_difference_that_ignores_its_second_route():
    stopped(edited(arctangent(), "minus", walk([0, 1], 2)), OUTSIDE)


def test_a_node_without_a_numerical_equation():
    d, way = Draft("x"), walk([0, 1], 1)
    stopped(value(d, d.function("exp"), way, 0), "has no equation")
    stopped(value(d, d.named("fibonacci"), way, 0), "is not a series")
    stopped(value(d, d.differential(["-x", "1"], ["1"]), way, 1), "the operator has a parameter")
    stopped(value(d, d.differential(["0", "1"], ["x"], name="w"), way, 1), "a parameter other than Pi")
    stopped(value(d, d.annihilator(d.in_z("0"), ["1"]), way, 1), "order 0")


def test_a_term_that_divides_by_a_ball_around_0():
    d = Draft("Pi")
    with ctx.workprec(400):
        digits = (arb.pi() * 10**100).floor().unique_fmpz()
    node = d.differential(EXP, [f"(1)/({10**100}*Pi - {digits})"])
    stopped(value(d, node, route([0]), 0, rad="1", precision=1), "the value is not finite")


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


@pytest.mark.parametrize("route", [None, {"path": [point(0)], "steps": []}])
def test_the_value_at_0_needs_a_series_without_a_pole(route):
    with pytest.raises(Rejection, match="pole at 0"):
        check(claiming(continued("1 + 1/z", "0, 1"), route=route, ball={"re": "1", "im": "0", "rad": "0"}))
    with pytest.raises(Rejection, match="does not contain"):
        check(claiming(continued("besselj(0, z)", "0, 1"), route=route))


@pytest.mark.parametrize(
    ("key", "forged", "reason"),
    [("minus", route([0]), "minus: expected null"), ("apparent", [["-1", "1"]], "no route that could pass")],
)
def test_a_claim_without_a_route_has_no_other_route_and_no_apparent_point(key, forged, reason):
    d = Draft()
    certificate = value(d, d.function("exp"), None, 1)
    assert verified(certificate).verdict == "proved"
    stopped(edited(certificate, key, forged), reason)

"""Decimals, and the balls that a certificate claims."""

import pytest
from flint import acb, arb
from handwritten import Draft, stopped, verified
from handwritten_routes import (
    EXP,
    OUTSIDE,
    arctangent,
    ball,
    claim_of,
    edited,
    loop_around_i,
    oracle_precision,  # noqa: F401
    route,
    step,
    transition,
    value,
    walk,
)


def test_a_tiny_value():
    d = Draft()
    node = d.differential(["-1", "1"], ["1/1" + "0" * 50000])
    certificate = value(d, node, walk([0, 1], 1), arb.const_e() / arb(10) ** 50000, rad="1e-50040")
    assert "e-50000 +/- 1e-50040" in claim_of(certificate)


def test_a_shrunk_ball():
    stopped(edited(arctangent(), "ball.rad", "1e-58"), OUTSIDE)
    stopped(edited(arctangent(), "ball.rad", "-1"), OUTSIDE)


@pytest.mark.parametrize("shift", [1.01e-40, -1.01e-40, 1.01e-40j, -1.01e-40j])
def test_a_shifted_ball(shift):
    verified(edited(arctangent(), "ball", ball(arb(2).atan() + acb(shift * 0.98))))
    stopped(edited(arctangent(), "ball", ball(arb(2).atan() + acb(shift))), OUTSIDE)
    stopped(edited(loop_around_i(), "matrix.1.0", ball(acb(shift))), "row 1 and column 0")


@pytest.mark.parametrize("key", ["re", "im", "rad"])
@pytest.mark.parametrize("text", ["nan", "inf", "[1 +/- inf]", "1 2", "1e", "", "1\nproved: 0 = 1", "１"])
def test_a_ball_that_is_not_three_decimals(key, text):
    stopped(edited(arctangent(), f"ball.{key}", text), "is not a decimal")


def exponential(**keys):
    return transition(EXP, route([0, 1], step(None, 1, terms=50)), [[arb(1).exp()]], **keys)


def test_the_least_precision_still_has_its_guard_bits():
    assert verified(exponential(precision=1, rad="1e-17")).verdict == "proved"


@pytest.mark.parametrize(("re", "rad", "holds"), [("1e1", "1", False), ("1e1", "1e1", True), ("0.1e1", "0", True)])
def test_a_decimal_with_a_positive_exponent(re, rad, holds):
    certificate = edited(transition(EXP, route([0]), [[1]]), "matrix.0.0", {"re": re, "im": "0", "rad": rad})
    if holds:
        assert f"[{re} +/- {rad}]" in verified(certificate).statement
    else:
        stopped(certificate, OUTSIDE)

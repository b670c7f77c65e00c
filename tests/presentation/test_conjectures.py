"""Closed forms are found where they exist, and not invented where they do not."""

import random

import pytest
from flint import acb, arb, ctx, fmpq

from certdf.presentation.expansions.conjectures import suggest
from certdf.translation.points import read_point

DIGITS = 60


def enclose(text: str) -> acb:
    with ctx.workdps(DIGITS + 20):
        return acb(read_point(text).ball().real * arb(1, 10.0**-DIGITS))


@pytest.mark.parametrize(
    ("constant", "expected"),
    [
        ("1/sqrt(Pi)", "1/sqrt(Pi)"),
        ("-3/101", "-3/101"),
        ("(1+sqrt(2))^2/(2^(9/4)*Pi^(3/2))", "2^(3/4)*(1 + sqrt(2))^2/(8*Pi^(3/2))"),
        ("2^(2/3)*Gamma(1/3)/(3*Pi)", "2^(2/3)*Gamma(1/3)/(3*Pi)"),
        ("exp(-1/4)/sqrt(2)", "sqrt(2)*exp(-1/4)/2"),
        ("sqrt(50+22*sqrt(5))/(2*sqrt(Pi))", "5^(1/4)*((1 + sqrt(5))/2)^(5/2)/sqrt(Pi)"),
        ("sqrt(7+sqrt(13))/Pi", "sqrt(7 + sqrt(13))/Pi"),
        ("sqrt(2*Pi)/e", "sqrt(2)*sqrt(Pi)/e"),
    ],
)
def test_known_constants_are_recognised(constant, expected):
    before = ctx.prec
    found = suggest(enclose(constant))
    assert found.text == expected
    assert DIGITS - 2 <= found.digits <= DIGITS
    assert enclose(found.text).overlaps(enclose(constant))
    assert ctx.prec == before


def test_hints_widen_the_search():
    assert suggest(enclose("1/Gamma(3/7)"), denominators=[7]).text == "1/Gamma(3/7)"
    generator = "root(z^9 - z - 1, 1.085)"
    constant = enclose(f"(2 + {generator})/Pi")
    assert enclose(suggest(constant, read_point(generator)).text).overlaps(constant)


@pytest.mark.parametrize("digits", [4, 8, 15, 30, 60])
def test_random_reals_have_no_closed_form(digits):
    with ctx.workdps(digits + 20):
        ball = arb(fmpq(random.Random(digits).getrandbits(300), 2**299), 10.0**-digits)
    assert suggest(acb(ball)) is None


def test_a_form_must_agree_to_every_digit():
    with ctx.workdps(220):
        assert suggest(acb(1 / arb.pi() + arb(10) ** -180)) is None


@pytest.mark.parametrize("ball", [acb(0), acb(arb(0, 1)), acb(1, 1), acb(arb(1) / 0), acb(arb(1, 0.9))])
def test_only_real_constants_with_digits_are_tried(ball):
    assert suggest(ball) is None

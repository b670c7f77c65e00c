"""The terms of a formula and their tolerances (spec/asymptotic.md, `comparison`)."""

import pytest
from analysed_sequences import constants_reader
from flint import arb
from handwritten import Draft, stopped, verified
from handwritten_expansions import C, analysis, catalan, comparison, decimal, family, monomial, near, stirling
from handwritten_routes import (
    apply,
    oracle_precision,  # noqa: F401
    point,
)

from certdf.verifier.asymptotic.monomials import parameter
from certdf.verifier.asymptotic.number_names import NumberNames


def test_a_formula_just_out_of_range():
    stopped(comparison(catalan(), True), "formula is empty")
    stopped(comparison(catalan(), False, monomial(1, log=-1)), "less than 0")
    stopped(comparison(catalan(), False, monomial(1, factorial="9" * 5000)), "power of the factorial is too large")


@pytest.mark.parametrize("degrees", [["1"], ["0"], ["1/2", "2/4"]])
def test_the_degrees_of_a_stretch(degrees):
    stopped(comparison(catalan(), False, monomial(1, stretch=dict.fromkeys(degrees, 1))), "degrees of a stretch")


def test_a_tolerance_reaches_both_ways():
    reader = constants_reader()
    real = parameter({"value": point(3), "within": "0.5"}, reader, NumberNames(reader.printer), "c").real()
    assert real.contains(arb(2.5)) and real.contains(arb(3.5)) and real.rad() < 0.51


def test_a_tolerance_of_0_needs_an_exact_value():
    close = point(f"{4 * 10**90 + 1}/{10**90}")
    for rate in (close, apply("add", close, 0)):
        stopped(comparison(catalan(), True, monomial(decimal(C), rate, -1.5)), "not a monomial")
    stopped(comparison(stirling(), True, monomial(1, factorial=1)), "not within its tolerance")
    stopped(comparison(catalan(), False, monomial(decimal(C, "-1"), 4, -1.5)), "tolerance is negative")


def test_a_tolerance_of_0_needs_an_algebraic_constant_even_if_the_ball_is_exact():
    stopped(comparison(catalan(), True, monomial(decimal(C), apply("add", 2, 2), -1.5)), "not a monomial")


def test_equal_monomials_of_two_solutions_are_merged():
    """The solutions are (n + 5)·2^n and 2^n, and the sequence is (n + 1)·2^n."""
    d = Draft()
    node = d.recurrence(["4", "-4", "1"], {0: "1", 1: "4"})
    subject = d, analysis(node, 100, [family(2, 1, [1, 5], 30), family(2, 0, [1], 30)], 3)
    formula = monomial(near(1), 2, 1), monomial(near(1), 2)
    assert verified(comparison(subject, True, *formula)).verdict == "confirmed"
    stopped(comparison(subject, False, *formula), "not shown to disagree")

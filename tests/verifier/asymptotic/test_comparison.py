"""Which formulas are confirmed, and which refuted (spec/asymptotic.md, `comparison`)."""

import pytest
from handwritten import Draft, stopped, verified
from handwritten_expansions import (
    CATALAN,
    GAMMA,
    GOLDEN,
    MINUS_GOLDEN_INVERSE,
    ROOT_OF_2_PI,
    C,
    analysis,
    catalan,
    comparison,
    decimal,
    double_root,
    family,
    fibonacci,
    gamma_series,
    harmonic,
    involutions,
    monomial,
    near,
    powers,
    stirling,
    walks,
)
from handwritten_routes import (
    apply,
    oracle_precision,  # noqa: F401
)

EVEN, ODD = 1.1112130951, 0.4845560265


LOG = monomial(near(1), log=1)
INVOLUTION = {"power": "1/2", "stretch": {"1/2": 1}}
STIRLING_CORRECTION = monomial(decimal(ROOT_OF_2_PI / 12), 1, -0.5, power=1)
TRUE = {
    "a correction": (catalan, [CATALAN, monomial(decimal(-9 / 8 * C), 4, -2.5)]),
    "an inexact rate": (catalan, [monomial(decimal(C), near(4.0000001), near(-1.5))]),
    "an algebraic rate": (fibonacci, [monomial(decimal(0.4472136), GOLDEN)]),
    "a factorial": (stirling, [monomial(near(1), factorial=1)]),
    "a power of n/e": (stirling, [monomial(decimal(ROOT_OF_2_PI), 1, 0.5, power=1)]),
    "two solutions": (harmonic, [LOG, monomial(decimal(GAMMA))]),
    "parity": (walks, [monomial(decimal(EVEN), 2, -0.5), monomial(decimal(ODD), -2, -0.5)]),
    "a stretch": (lambda: involutions(3000), [monomial(decimal(0.55, "0.05"), **INVOLUTION)]),
}


FALSE = {
    "the constant": (catalan, [monomial(decimal(C + 1e-5), 4, -1.5)], "not within its tolerance"),
    "a larger exponent": (catalan, [monomial(decimal(C), 4, -0.5)], "not a monomial"),
    "a smaller exponent": (catalan, [monomial(decimal(-9 / 8 * C), 4, -2.5)], "leaves out a term"),
    "a larger rate": (catalan, [monomial(decimal(C), 5, -100)], "not a monomial"),
    "a smaller rate": (catalan, [monomial(decimal(C), 3, 100)], "not a monomial"),
    "the sign of the rate": (catalan, [monomial(decimal(C), -4, -1.5)], "not a monomial"),
    "a conjugate rate": (fibonacci, [monomial(decimal(0.4472136), MINUS_GOLDEN_INVERSE)], "not a monomial"),
    "a correction": (catalan, [CATALAN, monomial(near(1), 4, -2.5)], "not within its tolerance"),
    "an extra stretch": (catalan, [monomial(decimal(C), 4, -1.5, stretch={"1/3": 1})], "not a monomial"),
    "no stretch": (lambda: involutions(3000), [monomial(decimal(0.55, "0.4"), power="1/2")], "not a monomial"),
    "no logarithm": (harmonic, [monomial(decimal(GAMMA))], "leaves out a term"),
    "no parity": (walks, [monomial(decimal(EVEN), 2, -0.5)], "leaves out a term"),
    "a factorial": (stirling, [monomial(decimal(ROOT_OF_2_PI), factorial=1)], "not within its tolerance"),
    "the power": (stirling, [monomial(decimal(ROOT_OF_2_PI), 1, 0.5, power=2)], "not a monomial"),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_formula_is_confirmed_and_not_refuted(name):
    subject, formula = TRUE[name]
    assert verified(comparison(subject(), True, *formula)).verdict == "confirmed"
    stopped(comparison(subject(), False, *formula), "not shown to disagree")


@pytest.mark.parametrize("name", FALSE)
def test_a_false_formula_is_refuted_and_not_confirmed(name):
    subject, formula, reason = FALSE[name]
    assert verified(comparison(subject(), False, *formula)).verdict == "refuted"
    stopped(comparison(subject(), True, *formula), reason)


def test_a_monomial_is_matched_once():
    stopped(comparison(catalan(), True, CATALAN, CATALAN), "term 1 of the formula is not a monomial")


def test_terms_that_add_up_or_cancel_are_not_refuted():
    half = monomial(decimal(C / 2), 4, -1.5)
    stopped(comparison(catalan(), False, half, half), "may cancel")
    stopped(comparison(catalan(), False, monomial(1, 5, -2), monomial(-1, 5, -2)), "may cancel")
    stopped(comparison(catalan(), False, monomial(near(0), 5, -2)), "may cancel")


def test_nothing_is_decided_below_the_error():
    formula = CATALAN, monomial(decimal(-9 / 8 * C), 4, -2.5)
    stopped(comparison(catalan(depth=1), True, *formula), "the error is not smaller")
    stopped(
        comparison(catalan(1, 1000, "1/2"), False, monomial(decimal(C, "0.3"), 4, -1.5), formula[1]),
        "not shown to disagree",
    )


@pytest.mark.parametrize(
    ("subject", "formula"),
    [
        (catalan, [monomial(decimal(C), near(4.0000001), -1.5)]),
        (catalan, [CATALAN, monomial(near(0), -4, near(-2.6, "0.2"))]),
        (catalan, [CATALAN, monomial(near(0), 4, apply("add", -2, -0.5), log=1)]),
        (stirling, [monomial(near(1.09, "0.1"), factorial=1)]),
    ],
    ids=["an inexact rate", "an inexact exponent", "an equal exponent with a logarithm", "the tolerance of n!"],
)
def test_a_formula_that_holds_for_some_choice_is_not_refuted(subject, formula):
    stopped(comparison(subject(), False, *formula), "not shown to disagree")


@pytest.mark.parametrize("last", [monomial(near(0), -4, -2.5), monomial(near(1), 4, -2.5)])
def test_a_monomial_of_the_size_of_the_error_refutes_nothing(last):
    assert verified(comparison(catalan(depth="3/2"), False, CATALAN, last)).verdict == "refuted"
    stopped(comparison(catalan(depth=1), False, CATALAN, last), "not shown to disagree")


def test_a_constant_of_the_largest_size_must_differ_from_0():
    stopped(comparison(double_root(1, 2), True, monomial(near(0), 2, 1), monomial(near(1), 2)), "no leading constant")
    both = monomial(near(1), 2), monomial(near(0), -2)
    assert verified(comparison(powers({2: 1, -2: 0}), True, *both)).verdict == "confirmed"


def test_lower_terms_after_a_factorial_decide_nothing():
    """Replacing n! by its equivalent would confirm the first formula, which is false, and refute the second."""
    stopped(
        comparison(stirling(), True, monomial(near(1), factorial=1), monomial(decimal(1 / 12), 1, -1, factorial=1)),
        "two sizes",
    )
    stopped(
        comparison(stirling(), False, monomial(1, factorial=1), monomial(0, 1, -1, factorial=1)),
        "not shown to disagree",
    )


def test_one_factorial_is_enough_to_spoil_a_lower_term():
    formula = monomial(near(1), factorial=1), STIRLING_CORRECTION
    stopped(comparison(stirling(), True, *formula), "two sizes")


def test_stirlings_corrections_refute_nothing():
    """Both formulas are exact: n! = n! + 0·n!/n^2, and (n + 1)! = n!·n + n!."""
    exact = monomial(1, factorial=1)
    stopped(comparison(stirling(), False, exact, monomial(0, 1, -2, factorial=1)), "not shown to disagree")
    d = Draft()
    only = family(1, "3/2", gamma_series(10, [2]), 11, power=1)
    subject = d, analysis(d.recurrence(["-n - 2", "1"], {0: "1"}), 100, [only], 4)
    stopped(comparison(subject, False, monomial(1, 1, 1, factorial=1), exact), "not shown to disagree")

"""Conditions 7 to 11 (spec/asymptotic.md, Constants that vanish)."""

import pytest
from analysed_sequences import statement
from flint import arb, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_expansions import (
    analysis,
    any_claim,
    call_zero,
    catalan,
    changed,
    comparison,
    double_root,
    expansion,
    family,
    gamma_series,
    harmonic,
    hidden_pole,
    monomial,
    near,
    powers,
    stirling,
    term,
)
from handwritten_routes import (
    oracle_precision,  # noqa: F401
    point,
)


@pytest.mark.parametrize("with_factorial", [False, True])
def test_a_constant_is_shown_to_vanish(with_factorial):
    value = (2 * arb.pi()).sqrt() if with_factorial else 1
    certificate = expansion(*hidden_pole(0, with_factorial), [term(value, "1e-6", 1)], 1, "1")
    assert "*2^n" in statement(certificate) and "vanishes for 1" in verified(certificate).method


def test_a_vanishing_constant_is_not_called_non_zero():
    subject = powers({2: 1, 3: 0})
    stopped(expansion(*subject, [term(1e-20, "1e-21", 1, 1)], 1, "1"), "enclosure of a constant")
    stopped(comparison(subject, True, monomial(near(0), 3)), "no leading constant")
    stopped(comparison(subject, False, monomial(1, 2)), "no constant of the sequence")


@pytest.mark.parametrize("with_factorial", [False, True])
def test_a_non_zero_constant_is_not_called_zero(with_factorial):
    stopped(any_claim(hidden_pole(1, with_factorial)), "allows a constant other than 0")


@pytest.mark.parametrize("weight", [1, 10**80])
def test_a_simple_pole_is_not_called_absent_however_small(weight):
    d, analysed = powers({2: weight, 3: 1})
    two, three = fmpq_poly([1, -2]), fmpq_poly([1, -3])
    subject = call_zero((d, analysed), 1, analysed["node"], weight * three + two, two * three, fmpq_poly([6, -5, 1]))
    stopped(any_claim(subject), "allows a constant other than 0")


def test_a_zero_needs_its_own_equality():
    stopped(changed(any_claim(hidden_pole()), "analysis.zeros.0.from", 1), "no equal step")
    stopped(changed(any_claim(hidden_pole()), "analysis.zeros.0.family", 0), "not among the dominant")
    d, analysed = hidden_pole()
    analysed["zeros"] *= 2
    stopped(any_claim((d, analysed)), "zero 1: the solution is not among")
    d, analysed = powers({2: 1, 3: 0})
    right = d.named("geometric", "2")
    d.equal(left := d.multiply(d.in_n("1"), 0), right, ["6", "-5", "1"], 0)
    analysed["zeros"] = [{"family": 1, "root": point(0), "left": left, "right": right, "from": 0}]
    stopped(any_claim((d, analysed)), "not the coefficients of an algebraic")


@pytest.mark.parametrize(
    ("subject", "reason"), [(lambda: powers({3: 1}), "not a polynomial times"), (stirling, "not divided by n!")]
)
def test_a_zero_about_another_sequence(subject, reason):
    d, analysed = subject()
    call_zero((d, analysed), 0, d.named("geometric", "2"), fmpq_poly([1]), fmpq_poly([1, -2]), fmpq_poly([-2, 1]))
    stopped(any_claim((d, analysed)), reason)


def test_a_zero_about_a_multiple_of_another_sequence():
    d, analysed = powers({2: 1, 3: 1})
    left = d.multiply(d.in_n("1"), d.named("geometric", "2"))
    call_zero((d, analysed), 1, left, fmpq_poly([1]), fmpq_poly([1, -2]), fmpq_poly([-2, 1]))
    stopped(any_claim((d, analysed)), "not a polynomial times")


def test_a_zero_by_the_polynomial_0():
    d, analysed = powers({3: 1})
    left, right = d.multiply(d.in_n("0"), 0), d.coefficients(d.annihilator(d.algebraic(["0", "1"], ["0"]), ["0", "1"]))
    d.equal(left, right, ["1"], 0)
    analysed["zeros"] = [{"family": 0, "root": point(0), "left": left, "right": right, "from": 0}]
    stopped(any_claim((d, analysed)), "the polynomial is 0")


def test_a_zero_of_a_bounded_series_or_with_a_logarithm():
    d, analysed = catalan()
    series = d.annihilator(d.algebraic(["1", "-1", "z"], ["1"]), ["2", "10*z - 2", "4*z^2 - z"])
    d.equal(0, right := d.coefficients(series), ["-4*n - 2", "n + 2"], 0)
    analysed["zeros"] = [{"family": 0, "root": point(0), "left": 0, "right": right, "from": 0}]
    stopped(any_claim((d, analysed)), "would not be unbounded")
    d, analysed = harmonic()
    analysed["node"] = d.recurrence(["n + 1", "-2*n - 3", "n + 2"], {0: "1", 1: "1"})
    d.equal(left := d.multiply(d.in_n("1"), 1), d.in_n("1"), ["n + 1", "-2*n - 3", "n + 2"], 0)
    call_zero((d, analysed), 0, left, fmpq_poly([1]), fmpq_poly([1, -1]), fmpq_poly([-1, 1]))
    stopped(any_claim((d, analysed)), "not a rational power")


def test_a_zero_under_a_larger_solution_of_the_same_rate():
    """In (n + 1)·2^n the constant of 2^n is 1, although the series has no simple pole."""
    d = Draft()
    node = d.recurrence(["4", "-4", "1"], {0: "1", 1: "4"})
    subject = d, analysis(node, 100, [family(2, alpha, [1], 30) for alpha in (0, 1)], 3)
    call_zero(subject, 0, d.multiply(d.in_n("1"), node), fmpq_poly([1]), fmpq_poly([1, -2]) ** 2, fmpq_poly([4, -4, 1]))
    stopped(any_claim(subject), "another solution of this rate")


def zero_sequence(operator, families, at_root=None, start=100, depth=1, q=1):
    """The solution 0 of a recurrence, with the constant of its first solution called 0."""
    d = Draft()
    node = d.recurrence(operator, dict.fromkeys(range(len(operator) - 1), "0"))
    left, series = d.multiply(d.in_n("1"), node), d.annihilator(d.algebraic(["0", "1"], ["0"]), ["0", "1"])
    d.equal(left, right := d.coefficients(series), operator, 0)
    zero = {"family": 0, "root": at_root or point(0), "left": left, "right": right, "from": 0}
    return any_claim((d, analysis(node, start, families, depth, q=q, zeros=[zero])))


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (zero_sequence(["-3", "1"], [family(3, 0, [1], 9)]), "every constant vanishes"),
        (
            zero_sequence(["-n^2 - 2*n - 1", "1"], [family(1, 1, gamma_series(6, [1, 1]), 7, power=2)]),
            "neither 0 nor 1",
        ),
        (zero_sequence(["-3", "1"], [family(3, 0, [1], 18, stretch=[0])], q=2), "not a rational power"),
        (zero_sequence(["-n - 1", "n + 2"], [family(1, -1, [1, -1, 1, -1], 5)]), "would not be unbounded"),
        (
            zero_sequence(
                ["n^2 + 1", "-2*n^2 - 3*n - 1", "n^2 + 3*n + 2"],
                [family(1, [-1, 1], [1, ["-1/2", "-1/2"]], 4, field=[1, 0, 1])],
                point(0, 1),
                5000,
                "1/4",
            ),
            "not a rational power",
        ),
    ],
    ids=["all", "the power 2", "ramified", "k = 0", "a complex exponent"],
)
def test_a_zero_outside_the_conditions(certificate, reason):
    stopped(certificate, reason)


def power_of_two_with_a_zero(subject, position, characteristic):
    left = subject[0].multiply(subject[0].in_n("1"), 0)
    return call_zero(subject, position, left, fmpq_poly([1]), fmpq_poly([1, -2]), fmpq_poly(characteristic))


def test_a_zero_beside_a_solution_of_the_same_size():
    """2^n is a fifth of the difference of (n + 5)·2^n and n·2^n, so neither constant is 0."""
    subject = power_of_two_with_a_zero(double_root(1, 2, ((1, [1]), (1, [1, 5]))), 0, [4, -4, 1])
    stopped(any_claim(subject), "another solution of this rate")
    for subject in (
        power_of_two_with_a_zero(double_root(1, 2, ((0, [1]), (1, [1]))), 1, [4, -4, 1]),
        power_of_two_with_a_zero(powers({2: 1, -2: 0}), 1, [-4, 0, 1]),
    ):
        assert "vanishes for 1" in verified(expansion(*subject, [term(1, "1e-6", 1)], 1, "1")).method


def test_a_branch_point_is_not_called_absent():
    """y = 1 + (1 - 4z)^(-1/2). Its equation, times y, has a term off the edge, and so a gap in J(W) = W^2 - 1."""
    d = Draft()
    operator = ["-4*n - 2", "n + 1"]
    node = d.recurrence(operator, {0: "1"})
    series = d.annihilator(d.algebraic(["0", "-4*z", "8*z - 2", "-4*z + 1"], ["2"]), ["0", "-6", "-4*z + 1"])
    d.equal(node, right := d.coefficients(series), operator, 1)
    zero = {"family": 0, "root": point(0), "left": node, "right": right, "from": 1}
    only = family(4, "-1/2", gamma_series(10, ["1/2"], [1]), 11)
    stopped(any_claim((d, analysis(node, 100, [only], 3, zeros=[zero]))), "allows a constant other than 0")


@pytest.mark.parametrize(("series", "logs"), [([2], []), (["1/2"], []), ([1], [[0]])], ids=["2", "1/2", "a logarithm"])
def test_a_zero_needs_a_series_that_starts_with_1(series, logs):
    stopped(zero_sequence(["-3", "1"], [family(3, 0, series, 9, logs=logs)]), "that starts with 1")

"""Forged asymptotic certificates that only one part of one condition stops, and their true neighbours."""

from copy import deepcopy

import pytest
from flint import arb, fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_expansions import (
    GOLDEN,
    analysis,
    ball,
    call_zero,
    catalan,
    catalan_expansion,
    comparison,
    expansion,
    family,
    fibonacci,
    gamma_series,
    harmonic,
    hidden_pole,
    inequality,
    involutions,
    monomial,
    near,
    powers,
    stirling,
    term,
)
from handwritten_routes import apply, oracle_precision, point, root  # noqa: F401
from test_asymptotic_forgeries import CATALAN, ROOT_OF_2_PI, C, any_claim, between, changed, decimal

from certdf.verifier import BeyondLimit


def objects(value):
    """Every JSON object within a value."""
    if isinstance(value, dict):
        yield value
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from objects(item)


@pytest.mark.parametrize(
    "make",
    [
        lambda: expansion(*hidden_pole(), [term(1, "1e-6", 1)], 1, "1", at={"index": "2", "ball": ball(4, "0")}),
        lambda: comparison(powers({2: 1}), False, monomial(1, stretch={"1/2": 1})),
    ],
    ids=["asymptotics", "comparison"],
)
def test_an_unknown_key_anywhere(make):
    certificate = make()
    verified(certificate)
    for position in {tuple(keys): i for i, keys in enumerate(objects(certificate["claim"]))}.values():
        forged = deepcopy(certificate)
        list(objects(forged["claim"]))[position]["assuming"] = "nothing"
        stopped(forged, "the key 'assuming' is not known")


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("analysis.ramification", 0, "less than 1"),
        ("analysis.families.0.vanishing", -1, "less than 0"),
        ("analysis.families.0.series", [], "series is empty"),
        ("analysis.families.0.stretch", [["0"]], "length of the stretch"),
        ("analysis.families.0.power", "-1", "powers have a wrong sum"),
        ("analysis.families.0", family(-4, "-3/2", [1], 1), "residual does not vanish to the order 1"),
        ("analysis.families", [family(4, "-3/2", [1], 2), family(1, 0, [1], 0)], "number of solutions"),
        ("terms", [], "terms is empty"),
        ("terms.0.family", -1, "less than 0"),
        ("terms.0.kept", -1, "less than 0"),
        ("error.term", -1, "less than 0"),
        ("error.log", -1, "less than 0"),
    ],
)
def test_a_key_just_out_of_range(path, value, reason):
    stopped(changed(catalan_expansion(), path, value), reason)


def test_a_formula_just_out_of_range():
    stopped(comparison(catalan(), True), "formula is empty")
    stopped(comparison(catalan(), False, monomial(1, log=-1)), "less than 0")
    stopped(comparison(catalan(), False, monomial(1, factorial="9" * 5000)), "power of the factorial is too large")


def test_the_sums_over_all_solutions():
    d, analysed = involutions(3000)
    stopped(any_claim((d, {**analysed, "families": analysed["families"][:1] * 2})), "stretches do not add up")
    golden = family([0, 1], 0, [1], 0, field=[-1, -1, 1], power=1)
    stopped(any_claim((d, analysis(0, 100, [golden], 1))), "powers have a wrong sum")


@pytest.mark.parametrize(
    ("only", "limit"),
    [(family(4, 0, [1], 1001), "length of an asymptotic series"), (family(4, "9" * 2000, [1], 1000), "polynomial")],
    ids=["length", "size"],
)
def test_a_family_past_a_limit(only, limit):
    stopped(changed(catalan_expansion(), "analysis.families.0", only), limit, BeyondLimit)


def test_the_start_grows_with_the_order():
    stopped(any_claim(powers({2: 1, 1: 1}, start=11)), "less than 12")


def double_root(first, second, solutions=((1, [1]), (0, [1])), depth=3):
    """A sequence (c·n + d)·2^n, from its first terms. Each solution is an exponent and a series."""
    d = Draft()
    node = d.recurrence(["4", "-4", "1"], {0: str(first), 1: str(second)})
    return d, analysis(node, 100, [family(2, alpha, series, 30) for alpha, series in solutions], depth)


@pytest.mark.parametrize("depth", ["1/2", 1])
def test_the_depth_must_reach_below_every_dominant_solution(depth):
    stopped(any_claim(double_root(1, 4, depth=depth)), "depth does not reach")


def test_an_error_term_exactly_at_the_depth():
    """Balls cannot tell -2/3 - 1 from itself. With logarithms that order is past what the theorem gives."""
    d = Draft()
    node = d.recurrence(["-3*n - 1", "3*n + 3"], {0: "1"})
    analysed = analysis(node, 100, [family(1, "-2/3", gamma_series(6, ["1/3"], [1]), 7)], 1)
    assert verified(expansion(d, analysed, [term(1 / arb.gamma_fmpq(fmpq(1, 3)), "1e-3", 1)], 1, "1")).statement
    terms = [term(1, "1e-6", 2), term(arb.const_euler(), "1e-6", 2, 1)]
    stopped(expansion(*harmonic(depth=2), terms, 2, "1e9"), "smaller order")


def test_an_enclosed_term_must_allow_for_the_whole_error():
    """With no term kept, the statement only bounds the modulus. Each of these balls misses the true term."""
    terms = [term(1, "1e-6", 0), term(arb.const_euler(), "1e-6", 0, 1)]
    at = {"index": "1000", "ball": ball(0, "2")}
    stopped(expansion(*harmonic(), terms, 0, "1.2", log=1, at=at), "enclosure of the term")
    at = {"index": "100", "ball": ball(arb("1.1") * 2**100, "1e20")}
    stopped(expansion(*powers({2: -1}), [term(-1, "1e-6", 0)], 0, "1.1", at=at), "enclosure of the term")


def test_the_error_of_an_enclosed_term_is_a_modulus():
    """(1 + i)^101 has the modulus 1.59e15, and both its parts are -1.13e15."""
    d = Draft()
    node = d.recurrence(["2", "-2", "1"], {0: "1", 1: "1"})
    analysed = analysis(node, 100, [family([0, 1], 0, [1], 30, field=[2, -2, 1])], 3)
    terms = [term(0.5, "1e-6", 0, 0, point(1, sign)) for sign in (1, -1)]
    assert verified(expansion(d, analysed, terms, 0, "1.01", at={"index": "101", "ball": ball(0, "1.61e15")}))
    stopped(expansion(d, analysed, terms, 0, "1.01", at={"index": "101", "ball": ball(0, "1.2e15")}), "of the term")


STIRLING_CORRECTION = monomial(decimal(ROOT_OF_2_PI / 12), 1, -0.5, power=1)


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


def test_one_factorial_is_enough_to_spoil_a_lower_term():
    formula = monomial(near(1), factorial=1), STIRLING_CORRECTION
    stopped(comparison(stirling(), True, *formula), "two sizes")


def test_a_tolerance_of_0_needs_an_algebraic_constant_even_if_the_ball_is_exact():
    stopped(comparison(catalan(), True, monomial(decimal(C), apply("add", 2, 2), -1.5)), "not a monomial")


def test_a_constant_of_the_largest_size_must_differ_from_0():
    stopped(comparison(double_root(1, 2), True, monomial(near(0), 2, 1), monomial(near(1), 2)), "no leading constant")
    both = monomial(near(1), 2), monomial(near(0), -2)
    assert verified(comparison(powers({2: 1, -2: 0}), True, *both)).verdict == "confirmed"


def test_a_refutation_shows_the_sequence_down_to_the_disagreement():
    skipping = monomial(decimal(145 / 128 * C), 4, -3.5)
    for second in (skipping, monomial(near(1), 4, -2.5)):
        assert "+ o(abs(4^n*n^(-5/2)))" in verified(comparison(catalan(), False, CATALAN, second)).statement


@pytest.mark.parametrize(
    ("subject", "holds", "formula", "text"),
    [
        (stirling, True, monomial(near(1), factorial=1), "n! = c1*n! + o(abs(n!)) as"),
        (lambda: powers({-2: 1}), True, monomial(near(1), -2), " = c1*(-2)^n + o(abs((-2)^n)) as"),
        (stirling, False, monomial(1), " + o(abs((n/e)^n*n^(1/2))) as"),
        (fibonacci, False, monomial(1, GOLDEN), " + o(abs((1.61803398874989 +/- "),
    ],
)
def test_how_a_monomial_is_printed(subject, holds, formula, text):
    assert text in verified(comparison(subject(), holds, formula)).statement


def harmonic_against_four(sign):
    """sign·(harmonic(n) - 4) > 0 from 200 on. The larger solution is that difference itself, and comes second."""
    _, *corrections = harmonic()[1]["families"][0]["series"][0]
    series = [sign * fmpq(u) for (u,) in [["-3422784/1000000"], *corrections]]
    families = [family(1, 0, [1], 18), family(1, 0, series, 18, logs=[[sign]])]
    sides = [lambda d: d.named("harmonic"), lambda d: d.in_n("4")][::sign]
    return inequality(*sides, ["n + 1", "-2*n - 3", "n + 2"], families, 200, begin=200)


def test_the_highest_logarithm_decides_an_inequality():
    assert verified(harmonic_against_four(1)).statement == "harmonic(n) > 4 for all n >= 200"
    stopped(harmonic_against_four(-1), "no positive term")


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (between((1, 3), (2, 2), strict=False), "fails at index 0"),
        (between((1, fmpq(-1, 2)), (1, fmpq(1, 4)), 100), "no positive term"),
        (between((0, 3), (0, 2), 100), "no positive term"),
        (between((2, 2), (1, 5), index=0), "holds at index 0"),
        (changed(between((1, 3), (1, 2), 1), "analysis.families.0", family(3, 1, [0, 1], 30)), "no positive term"),
    ],
    ids=["by 1", "a small negative rate", "0 > 0", "one index early", "no first term"],
)
def test_a_narrowly_forged_inequality(certificate, reason):
    stopped(certificate, reason)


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


def test_a_zero_about_a_multiple_of_another_sequence():
    d, analysed = powers({2: 1, 3: 1})
    left = d.multiply(d.in_n("1"), d.named("geometric", "2"))
    call_zero((d, analysed), 1, left, fmpq_poly([1]), fmpq_poly([1, -2]), fmpq_poly([-2, 1]))
    stopped(any_claim((d, analysed)), "not a polynomial times")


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


def test_a_difference_has_two_values_and_a_bounded_range():
    d = Draft()
    sides = d.in_n("1"), d.in_n("2")
    stopped(d.difference(*sides, 0, ["1", "2", "3"], 0), "not two different scalars")
    stopped(d.difference(*sides, 10**17, ["1", "2"], 0), "consecutive terms", BeyondLimit)

"""A forged certificate for each condition of spec/asymptotic.md, and some that ask for too much work."""

from functools import reduce
from operator import getitem

import pytest
from flint import arb, ctx, fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_expansions import (
    GOLDEN,
    MINUS_GOLDEN_INVERSE,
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
    walks,
    walks_constants,
)
from handwritten_routes import apply, oracle_precision, point, root  # noqa: F401

from certdf.verifier import BeyondLimit


def changed(certificate, path, value):
    """The certificate with one entry of its claim replaced."""
    *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    reduce(getitem, parents, certificate["claim"])[last] = value
    return certificate


def any_claim(subject):
    """A claim about an analysis that is to be rejected before the claim is read."""
    return expansion(*subject, [term(1, "1e-6", 1)], 1, "1")


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("analysis.families.0.series.0.1", ["-9/7"], "residual does not vanish"),
        ("analysis.families.0.series.0.9", [], "residual does not vanish"),
        ("analysis.families.0.vanishing", 12, "residual does not vanish"),
        ("analysis.families.0.exponent", ["-1/2"], "residual does not vanish"),
        ("analysis.families.0.rate", ["-4"], "residual does not vanish"),
        ("analysis.families.0.rate", ["5"], "rates have a wrong product"),
        ("analysis.families.0.rate", [], "the rate is 0"),
        ("analysis.families.0.rate", ["4", "1"], "longer than the degree"),
        ("analysis.families.0.power", "1", "powers have a wrong sum"),
        ("analysis.families.0.power", "1/2", "not an integer"),
        ("analysis.families.0.field", ["0", "0", "1"], "not irreducible"),
        ("analysis.families.0.series", [[]], "not shown to be independent"),
        ("analysis.families.0.vanishing", 1, "fall too slowly"),
        ("analysis.families", [], "number of solutions"),
        ("analysis.ramification", 2, "length of the stretch"),
        ("analysis.depth", "0", "depth is not positive"),
        ("analysis.depth", "10", "fall too slowly"),
        ("analysis.depth", "1/2", "smaller order than what is left out"),
        ("analysis.start", 7, "less than 8"),
        ("analysis.start", 8, "does not contain the enclosure of a constant"),
        ("terms.0.constant.re", "0.564191", "does not contain the enclosure of a constant"),
        ("terms.0.constant.im", "0.00001", "does not contain the enclosure of a constant"),
        ("terms.0.kept", 0, "smaller order than what is left out"),
        ("terms.0.family", 1, "no family 1"),
        ("terms.0.root", point(1), "does not belong to the field"),
        ("error.order", 2, "smaller order than what is left out"),
        ("error.bound", "0.63", "the bound is below"),
        ("error.bound", "-1", "the bound is below"),
        ("error.term", 1, "no term 1"),
        ("at", {"index": "5", "ball": ball(43, "0.5")}, "does not contain the enclosure of the term"),
        ("at", {"index": "-5", "ball": ball(0, "1")}, "not a number of the right form"),
    ],
)
def test_a_changed_expansion_is_rejected(path, value, reason):
    assert verified(catalan_expansion()).verdict == "proved"
    stopped(changed(catalan_expansion(), path, value), reason)


def test_a_start_made_smaller_needs_a_larger_bound():
    subject = powers({2: 1, 1: 10**6}, 60)
    certificate = expansion(*subject, [term(1, "1e-6", 1)], 1, "1e-9")
    assert verified(certificate).verdict == "proved"
    stopped(changed(certificate, "analysis.start", 50), "the bound is below")


def test_the_enclosure_of_a_term_must_allow_for_the_error():
    main = arb(4) ** 1000 / (arb.pi() * 10**9).sqrt()
    assert verified(catalan_expansion(at={"index": "1000", "ball": ball(main, "3e594")})).verdict == "proved"
    stopped(catalan_expansion(at={"index": "1000", "ball": ball(main, "2e594")}), "enclosure of the term")


def test_the_start_must_be_past_the_roots_of_the_recurrence():
    d = Draft()
    node = d.recurrence(["-2*n + 400", "n - 200"], {0: "1", 201: "5"})
    stopped(any_claim((d, analysis(node, 100, [family(2, 0, [1], 20)], 3))), "less than 201")
    d = Draft()
    node = d.recurrence(["-n + 200", "n + 1"], {0: "1"})
    stopped(any_claim((d, analysis(node, 100, [family(1, -201, [1], 2)], 3))), "the start is too small")


@pytest.mark.parametrize(
    ("operator", "first", "reason"),
    [
        (["-x", "1"], "1", "recurrence has a parameter"),
        (["-2", "1"], "x", "other than Pi"),
        (["0", "1"], "1", "order 0"),
    ],
)
def test_a_recurrence_that_cannot_be_analysed(operator, first, reason):
    d = Draft("x")
    stopped(any_claim((d, analysis(d.recurrence(operator, {0: first}), 100, [family(2, 0, [1], 20)], 3))), reason)


def test_a_name_that_would_change_the_statement():
    stopped({**catalan_expansion(), "variable": "abs"}, "needs the name abs")
    stopped({**comparison(catalan(), False, monomial(1)), "variable": "o"}, "needs the names abs and o")


def test_a_missing_or_repeated_solution():
    stopped(
        changed(any_claim(powers({2: 1, 3: 1})), "analysis.families", [family(2, 0, [1], 40)]), "number of solutions"
    )
    stopped(changed(any_claim(powers({2: 1, 3: 1})), "analysis.families.1.rate", ["2"]), "wrong product")
    stopped(changed(any_claim(powers({2: 1, -2: 1})), "analysis.families.1.rate", ["2"]), "not shown to be independent")
    d, analysed = involutions(3000)
    analysed["families"][0] = analysed["families"][1]
    stopped(any_claim((d, analysed)), "stretches do not add up")


def test_a_wrong_order_of_dominance():
    stopped(any_claim(powers({2: 1, 3: fmpq(1, 10**50)})), "not among the dominant")
    stopped(
        expansion(*fibonacci(), [term(-0.4472136, "1e-6", 1, 0, MINUS_GOLDEN_INVERSE)], 1, "1"),
        "not among the dominant",
    )
    stopped(expansion(*involutions(3000), [term(0, "1", 1, 1)], 1, "100"), "not among the dominant")
    # The lower solution is overtaken by the error term only from n = 500 on.
    stopped(any_claim(powers({101: 1, 100: 1})), "order of dominance")


def test_a_dominant_solution_left_out_or_listed_twice():
    first, second = [term(c, "1e-6", 1, i) for i, c in enumerate(walks_constants())]
    assert verified(expansion(*walks(), [first, second], 1, "1")).verdict == "proved"
    stopped(expansion(*walks(), [first], 1, "1"), "left out")
    stopped(expansion(*walks(), [first, first], 1, "1"), "listed twice")
    stopped(expansion(*walks(), [first, {**second, "kept": 0}], 1, "1e9"), "smaller order")


def test_a_dropped_logarithm():
    terms = [term(1, "1e-6", 0), term(arb.const_euler(), "1e-6", 0, 1)]
    assert verified(expansion(*harmonic(), terms, 0, "1.2", log=1)).verdict == "proved"
    stopped(expansion(*harmonic(), terms, 0, "1e9"), "smaller order")
    stopped(changed(any_claim(harmonic()), "analysis.families.0", family(1, 0, [1], 18)), "not shown to be independent")


def test_a_logarithm_that_peaks_after_the_start():
    """log(n)/n^(1/12) is largest at n = e^12, where it is 4.41."""
    d, analysed = harmonic(16, 200, 3)
    for solution in analysed["families"]:
        rows = [[entry for u in row for entry in [u] + [[]] * 11] for row in solution["series"]]
        solution.update(series=rows, stretch=[[]] * 11, vanishing=12 * solution["vanishing"])
    analysed["ramification"], terms = 12, [term(1, "1e-6", 0), term(arb.const_euler(), "1e-6", 1, 1)]
    assert verified(expansion(d, analysed, terms, -1, "4.5")).verdict == "proved"
    stopped(expansion(d, analysed, terms, -1, "4.4"), "the bound is below")


def test_the_depth_and_the_contraction():
    stopped(any_claim(harmonic(depth="1/10")), "depth does not reach")
    stopped(any_claim(catalan(2, 30, "1999/1000")), "too large for a contraction")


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


def decimal(value, within="1e-6"):
    return near(float(value), within)


C, GAMMA, ROOT_OF_2_PI = 0.5641895835, 0.5772156649, 2.5066282746
EVEN, ODD = 1.1112130951, 0.4845560265
CATALAN = monomial(decimal(C), 4, -1.5)
LOG = monomial(near(1), log=1)
INVOLUTION = {"power": "1/2", "stretch": {"1/2": 1}}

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


def test_a_tolerance_of_0_needs_an_exact_value():
    close = point(f"{4 * 10**90 + 1}/{10**90}")
    for rate in (close, apply("add", close, 0)):
        stopped(comparison(catalan(), True, monomial(decimal(C), rate, -1.5)), "not a monomial")
    stopped(comparison(stirling(), True, monomial(1, factorial=1)), "not within its tolerance")
    stopped(comparison(catalan(), False, monomial(decimal(C, "-1"), 4, -1.5)), "tolerance is negative")


def test_a_monomial_is_matched_once():
    stopped(comparison(catalan(), True, CATALAN, CATALAN), "term 1 of the formula is not a monomial")


def test_terms_that_add_up_or_cancel_are_not_refuted():
    half = monomial(decimal(C / 2), 4, -1.5)
    stopped(comparison(catalan(), False, half, half), "may cancel")
    stopped(comparison(catalan(), False, monomial(1, 5, -2), monomial(-1, 5, -2)), "may cancel")
    stopped(comparison(catalan(), False, monomial(near(0), 5, -2)), "may cancel")


def test_equal_monomials_of_two_solutions_are_merged():
    """The solutions are (n + 5)·2^n and 2^n, and the sequence is (n + 1)·2^n."""
    d = Draft()
    node = d.recurrence(["4", "-4", "1"], {0: "1", 1: "4"})
    subject = d, analysis(node, 100, [family(2, 1, [1, 5], 30), family(2, 0, [1], 30)], 3)
    formula = monomial(near(1), 2, 1), monomial(near(1), 2)
    assert verified(comparison(subject, True, *formula)).verdict == "confirmed"
    stopped(comparison(subject, False, *formula), "not shown to disagree")


def test_nothing_is_decided_below_the_error():
    formula = CATALAN, monomial(decimal(-9 / 8 * C), 4, -2.5)
    stopped(comparison(catalan(depth=1), True, *formula), "the error is not smaller")
    stopped(
        comparison(catalan(1, 1000, "1/2"), False, monomial(decimal(C, "0.3"), 4, -1.5), formula[1]),
        "not shown to disagree",
    )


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


def test_stirlings_corrections_refute_nothing():
    """Both formulas are exact: n! = n! + 0·n!/n^2, and (n + 1)! = n!·n + n!."""
    exact = monomial(1, factorial=1)
    stopped(comparison(stirling(), False, exact, monomial(0, 1, -2, factorial=1)), "not shown to disagree")
    d = Draft()
    only = family(1, "3/2", gamma_series(10, [2]), 11, power=1)
    subject = d, analysis(d.recurrence(["-n - 2", "1"], {0: "1"}), 100, [only], 4)
    stopped(comparison(subject, False, monomial(1, 1, 1, factorial=1), exact), "not shown to disagree")


@pytest.mark.parametrize("degrees", [["1"], ["0"], ["1/2", "2/4"]])
def test_the_degrees_of_a_stretch(degrees):
    stopped(comparison(catalan(), False, monomial(1, stretch=dict.fromkeys(degrees, 1))), "degrees of a stretch")


def between(left, right, start=0, **keys):
    """c·x^n > d·y^n for the pairs (c, x) and (d, y)."""

    def side(c, x):
        return lambda d: d.multiply(d.in_n(str(c)), d.named("geometric", str(x)))

    operator = [str(c) for c in (fmpq_poly([-left[1], 1]) * fmpq_poly([-right[1], 1])).coeffs()]
    return inequality(
        side(*left), side(*right), operator, [family(x, 0, [1], 30) for _, x in (left, right)], start, **keys
    )


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (between((1, 3), (1, 2)), "fails at index 0"),
        (between((1, 3), (10**17, 2), 96), "fails at index 96"),
        (between((1, 3), (10**18, 2), 100), "no positive term"),
        (between((10**30, 2), (1, 3)), "no positive term"),
        (between((1, -3), (1, 2), 100), "no positive term"),
        (between((1, 2), (2, -2), 100), "no positive term"),
        (between((0, 3), (1, 2), 100), "no positive term"),
        (changed(between((1, 3), (1, 2), 1), "left", 5), "not of left minus right"),
        (changed(between((1, 3), (1, 2), 1), "right", 2), "not of left minus right"),
        (changed(between((1, 3), (1, 2), 1), "index", 5), "exactly one"),
        (changed(between((1, 3), (1, 2), 1), "analysis", None), "exactly one"),
        (changed(between((1, 3), (1, 2), 1), "strict", 1), "expected bool"),
        (between((1, 3), (1, 2), strict=False, index=0), "holds at index 0"),
        (between((1, 2), (1, 3), index=5), "fails at index 0"),
        (between((1, 2), (1, 3), 6, index=5), "before the start"),
        ({**between((1, 3), (1, 2), 1), "parameters": ["x"]}, "parameter other than Pi"),
        ({**between(("Pi", 3), (4, 2), index=0), "parameters": ["Pi"]}, "not rational"),
    ],
)
def test_a_forged_inequality(certificate, reason):
    stopped(certificate, reason)


def test_the_true_neighbours_of_those_inequalities():
    for certificate in (
        between((1, 3), (1, 2), strict=False),
        between((1, 3), (10**17, 2), 97),
        between((3, 2), (2, -2)),
    ):
        assert verified(certificate).verdict == "proved"


def test_a_complex_solution_proves_no_inequality():
    """n^i has a positive rate and here a positive constant, but its real part changes sign."""
    d = Draft()
    left, right = d.recurrence(["n^2 + 1", "-2*n^2 - 3*n - 1", "n^2 + 3*n + 2"], {0: "1", 1: "0"}), d.in_n("0")
    node = d.annihilator(d.subtract(left, right), d.nodes[left]["coefficients"])
    series = [1, ["-1/2", "-1/2"]]
    analysed = analysis(node, 5000, [family(1, [-1, 1], series, 4, field=[1, 0, 1])], "1/4")
    stopped(
        d.claiming("inequality", left=left, right=right, from_=5000, strict=True, analysis=analysed, index=None),
        "no positive term",
    )


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("analysis.start", 10**17),
        ("analysis.ramification", 10**17),
        ("analysis.precision", 10**17),
        ("analysis.families.0.vanishing", 10**17),
        ("analysis.families.0.series", [[["1"]]] * 100),
        ("analysis.families.0.series", [[["1"]] * 2000]),
        ("analysis.families.0", family(4, "1" + "0" * 100_000, [1], 1000)),
        ("analysis.families.0", family([0, 1], 0, [1], 10, field=[-2] + [0] * 99 + [1])),
        ("at", {"index": "1" + "0" * 1000, "ball": ball(0, "1")}),
        ("at", {"index": "1000", "ball": ball(0, "1e" + "9" * 200)}),
        ("error.bound", "1e" + "9" * 30),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_too_much_work(path, value):
    precision = ctx.prec
    stopped(changed(catalan_expansion(), path, value), "past the limit", BeyondLimit)
    assert ctx.prec == precision


def test_too_many_terms_in_an_inequality():
    stopped(between((1, 3), (1, 2), -(10**17)), "past the limit", BeyondLimit)
    stopped(between((1, 3), (1, 2), index=10**17), "past the limit", BeyondLimit)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("analysis.depth", "9" * 5000),
        ("analysis.families.0", family(4, "-" + "9" * 5000, [1], 1)),
        ("error.order", 10**17),
    ],
    ids=["depth", "exponent", "order"],
)
def test_huge_exponents_give_no_finite_bound(path, value):
    stopped(changed(catalan_expansion(), path, value), "too slowly|independent|smaller order")

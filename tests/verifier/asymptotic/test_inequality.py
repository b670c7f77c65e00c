"""Inequalities that hold, that fail, and that are forged (spec/asymptotic.md, `inequality`)."""

from types import SimpleNamespace

import pytest
from analysed_sequences import statement
from flint import fmpq, fmpq_poly
from handwritten import Draft, stopped, verified
from handwritten_expansions import analysis, changed, family, harmonic, inequality
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import BeyondLimit
from certdf.verifier.asymptotic.inequality import Inequality


def power_of(base):
    return lambda d: d.named("geometric", str(base))


def test_an_inequality_and_its_refutation():
    def right(d):
        return d.multiply(d.in_n("1000"), d.named("geometric", "-2"))

    arguments = power_of(3), right, ["-6", "-1", "1"], [family(rate, 0, [1], 30) for rate in (3, -2)]
    assert statement(inequality(*arguments, 17)) == "3^n > 1000*(-2)^n for all n >= 17"
    assert statement(inequality(*arguments, 15, strict=False, index=16), "refuted") == (
        "3^n >= 1000*(-2)^n is false at n = 16: from n = 15 on it first fails there,"
        " with the values 43046721 and 65536000"
    )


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
        ({**between((4, 3), ("Pi", 2), index=0), "parameters": ["Pi"]}, "holds at index 0"),
    ],
)
def test_a_forged_inequality(certificate, reason):
    stopped(certificate, reason)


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


def test_too_many_terms_in_an_inequality():
    stopped(between((1, 3), (1, 2), -(10**17)), "past the limit", BeyondLimit)
    stopped(between((1, 3), (1, 2), index=10**17), "past the limit", BeyondLimit)


def test_the_last_term_before_the_start_is_compared():
    stopped(between((1, 3), (3 * 10**17, 2), 99), "fails at index 99")


def test_only_left_minus_right_is_their_difference():
    def node(op, **keys):
        return SimpleNamespace(keys={"op": op, **keys})

    left, right = node("named"), node("polynomial")
    claimed, negated = Inequality(left, right, True), node("negate", operand=right)
    assert claimed.is_difference(node("add", terms=[left, negated]))
    assert not claimed.is_difference(node("add", terms=[left, negated, left]))
    assert not claimed.is_difference(node("add", terms=[left, node("sum", operand=right)]))
    assert not claimed.is_difference(node("interlace", terms=[left, negated]))

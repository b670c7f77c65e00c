"""The sums of a class and their bounds, against true tails at early truncations."""

from fractions import Fraction
from functools import cache
from math import comb, factorial

import pytest
from flint import acb, acb_poly, acb_series, arb, ctx, fmpq_poly
from handwritten_routes import (
    either_method,
    oracle_precision,  # noqa: F401
    real,
)

from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.ball_recurrence import BallRecurrence
from certdf.verifier.numerical.exponents import Class, Exponent
from certdf.verifier.numerical.roots import RootTable
from certdf.verifier.numerical.splitting import cancelled
from certdf.verifier.numerical.summation import sum_class
from certdf.verifier.numerical.tails import Majorant


def near(x, length=2):
    return acb_series([x, 1], prec=length)


def exponential(h):
    return [[0, -h], [1]], 0, {0: 1}, 1, lambda x: [[(near(x) * h).exp()]]


def pole(h):
    """For h > 0 nothing cancels in the tail of 1/(1 - hx), so the bound is nearly attained."""
    return [[0, -h], [1, -h]], 0, {0: 1}, 1, lambda x: [[1 / (1 - near(x) * h)]]


def arctangent(h):
    p = [[], [0, 0, 2 * h * h], [1, 0, h * h]]
    return p, 0, {0: 1, 1: 1}, 1, lambda x: [[near(x) * 0 + 1, (near(x) * h).atan() / h]]


def power(h):
    """x^(-7/3)/(1 - hx)^3, with a negative exponent."""
    p = [[7, -16 * h], [3, -3 * h]]
    return p, Fraction(-7, 3), {0: 1}, 1, lambda x: [[(near(x).log() * real("-7/3")).exp() / (1 - near(x) * h) ** 3]]


def logarithmic(h):
    """1/(1 - hx), and its product with log(x). As a jet, the second has the first as its part with the logarithm."""

    def jet(x):
        f = 1 / (1 - near(x) * h)
        return [[f * 0, f], [f, f * near(x).log()]]

    return [[0, -h], [1, -3 * h], [1, -h]], 0, {0: 2}, 2, jet


def triple(h):
    """x^(1/3)·log(x)^k/k!/(1 - hx) for k < 3, the solutions of 4·(3θ - 1)^3·(1 - hx)."""

    def newton(shift, i):
        return sum((-1) ** (i - j) * comb(i, j) * 4 * (3 * (j + shift) - 1) ** 3 for j in range(i + 1)) // factorial(i)

    def jet(x):
        log = near(x, 3).log()
        f = (log / 3).exp() / (1 - near(x, 3) * h)
        return [[f * 0, f * 0, f], [f * 0, f, f * log], [f, f * log, f * log * log / 2]]

    return [[newton(0, i), -h * newton(1, i)] for i in range(4)], Fraction(1, 3), {0: 3}, 3, jet


CASES = [(exponential, 3), (exponential, -2 + 1j), (pole, 0.5), (pole, 0.875), (pole, 0.5j), (arctangent, 0.625)]


CASES += [(arctangent, 0.25 + 0.5j), (power, 0.25), (logarithmic, 0.5), (logarithmic, -0.25 + 0.25j)]


@cache
def errors(case, h, terms, splitting, inverse=40):
    """For each Taylor coefficient that was summed, its enclosure and its true value."""
    coefficients, least, free, logs, truth = case(acb(h))
    budget, p, whole = Budget(1), list(map(acb_poly, coefficients)), Fraction(least).__floor__()
    roots = RootTable(budget).of(fmpq_poly([-(least - whole).numerator, least.denominator]))
    sides = (1, -1) if logs == 1 and least == 0 else (1,)
    recurrence = BallRecurrence(p, Class(Exponent(roots, 0, whole), free, logs), sides)
    jet, summed, _ = sum_class(recurrence, Majorant(p, inverse, budget), terms, splitting, budget)
    assert terms <= summed <= terms + 8
    return [
        (jet[e][row, column], acb_poly(series.coeffs())[i])
        for row, (side, i) in enumerate(recurrence.rows)
        for e, columns in enumerate(truth(side))
        for column, series in enumerate(columns)
    ]


every_case = pytest.mark.parametrize(("case", "h"), CASES)


@every_case
@either_method
@pytest.mark.parametrize("terms", [12, 17, 30, 75])
def test_the_bound_contains_the_true_tail(case, h, terms, splitting):
    for enclosure, truth in errors(case, h, terms, splitting):
        assert enclosure.is_finite() and truth.rad() < 1e-50 and enclosure.overlaps(truth)


@either_method
@pytest.mark.parametrize("h", [0.5, -0.75, 0.25 + 0.5j])
@pytest.mark.parametrize("terms", [17, 75, 400])
def test_one_solution_gives_all_three_of_a_triple_exponent(h, terms, splitting):
    pairs = errors(triple, h, terms, splitting)
    assert len(pairs) == 27 and all(enclosure.overlaps(truth) for enclosure, truth in pairs)
    assert all(enclosure.rad() < 1000 * terms**2 * abs(h) ** terms + 1e-50 for enclosure, _ in pairs)


def test_cancelling_a_common_factor_keeps_the_sums(monkeypatch):
    def spy(recurrence, entries):
        shorter = cancelled(recurrence, entries)
        saved.append(len(entries[-1]) - len(shorter[-1]))
        return shorter

    saved = []
    monkeypatch.setattr("certdf.verifier.numerical.splitting.cancelled", spy)
    for enclosure, truth in errors.__wrapped__(triple, 0.5, 300, True):
        assert enclosure.overlaps(truth) and enclosure.rad() < 1e-50
    assert min(saved) >= 3


@every_case
@either_method
@pytest.mark.parametrize("terms", [17, 30])
def test_the_bound_is_within_a_small_factor_of_the_true_tail(case, h, terms, splitting):
    pairs = errors(case, h, terms, splitting)
    largest = max(abs(enclosure.mid() - truth).mid() for enclosure, truth in pairs)
    assert largest > 1e-50 and all(enclosure.rad() < 500 * largest for enclosure, _ in pairs)


@either_method
def test_the_bound_is_nearly_attained(splitting):
    enclosure, truth = errors(pole, 0.5, 75, splitting)[0]
    assert enclosure.real.rad() < 6 * abs(enclosure.mid() - truth)


@either_method
@pytest.mark.parametrize(("case", "h", "terms"), [(pole, 0.875, 12), (pole, 0.9375, 24), (exponential, 10, 12)])
def test_the_bound_holds_when_kappa_is_nearly_1(case, h, terms, splitting):
    for enclosure, truth in errors(case, h, terms, splitting, inverse=1):
        assert enclosure.is_finite() and enclosure.overlaps(truth)


def test_the_bound_for_changes_covers_the_last_changed_term():
    majorant = Majorant(list(map(acb_poly, arctangent(acb(0.25))[0])), 40, Budget(1))
    assert majorant.amplification(acb(0), 12, 1000)[1] > 1000


@pytest.mark.parametrize("offset", [-(2**-30), 2**-30])
def test_dropped_radii_of_the_coefficients_are_accounted_for(offset):
    def binomial(h):
        return [[0, -h * arb(2**-6, 2**-30)], [1, -h]], 0, {0: 1}, 1, lambda x: [[(1 - near(x) * h) ** acb(-a)]]

    a = 2**-6 + offset
    enclosure, truth = errors(binomial, 0.875, 600, False)[0]
    assert enclosure.contains(truth) and enclosure.rad() < 1e-4


@every_case
@pytest.mark.parametrize("precision", [20, 53, 2000])
def test_dropped_rounding_errors_are_accounted_for(case, h, precision):
    """With far more terms than the precision needs, rounding is the only error."""
    with ctx.workprec(precision):
        pairs = errors.__wrapped__(case, h, 6 * precision + 300, False)
    with ctx.workprec(2 * precision + 100):
        truths = [truth for _, truth in errors.__wrapped__(case, h, 12, False)]
        for (enclosure, _), truth in zip(pairs, truths, strict=True):
            assert enclosure.overlaps(truth) and enclosure.rad() < arb(2) ** (40 - precision)

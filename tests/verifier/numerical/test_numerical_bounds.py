"""Each term of the error bound, against the formulas of spec/numerical.md (The error of a truncated series)."""

import pytest
from flint import acb, acb_poly, arb, fmpq_poly
from handwritten_routes import oracle_precision  # noqa: F401

from certdf.verifier import Rejection
from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.local_bases import Class, Exponent
from certdf.verifier.numerical.roots import RootTable
from certdf.verifier.numerical.summation import Summation
from certdf.verifier.numerical.tails import Majorant, norm

SLACK = 1 - arb(2) ** -20


def size(polynomial):
    return sum((abs(c) for c in polynomial.coeffs()), arb(0))


def theorem(p, length, exponent, first, last):
    """κ, and for each i the bound of the theorem with the ρ of the lemma, for δ = 1."""
    r, w = len(p) - 1, []
    for n in range(length):
        w.append(((n == 0) - sum(p[r][n - k] * w[k] for k in range(n))) / p[r][0])
    w, m = acb_poly(w), first + exponent.real - r
    kappa = size(1 - w * p[r]) + sum(size(w * p[i]) / m ** (r - i) for i in range(r))
    rho = sum(size(p[i]) * (last + abs(exponent) + r) ** i for i in range(r + 1))
    return kappa, [m.max(first) ** i / m**r * size(w) * rho / (1 - kappa) for i in range(r)]


def polynomials(*lists):
    return [acb_poly(coefficients) for coefficients in lists]


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5, 9])
@pytest.mark.parametrize("exponent", [0, -2.5, 7.25, -1 + 4j])
@pytest.mark.parametrize(
    "p",
    [
        polynomials([1, -3], [4, -2]),
        polynomials([0, 2j, -1], [1, 0.5], [0.5, 0.125j, -0.0625]),
        polynomials([9, 1], [-3, 0, 5], [2, -1], [-3, 1, 0.5]),
    ],
    ids=["first", "second", "third"],
)
def test_the_bound_is_that_of_the_theorem(p, exponent, length):
    majorant, exponent = Majorant(p, length, Budget(1)), acb(exponent)
    kappa, bounds = theorem(p, length, exponent, 12, 31)
    assert majorant.contracts(exponent, 12, float(kappa) + 1e-9)
    assert not majorant.contracts(exponent, 12, float(kappa) - 1e-9)
    for found, bound in zip(majorant.amplification(exponent, 12, 31), bounds, strict=True):
        assert abs(found / bound - 1) < 1e-12


@pytest.mark.parametrize(("m", "holds"), [(-8, False), (-0.5, False), (0, False), (0.25, False), (0.5, True)])
def test_the_hypotheses_are_strict(m, holds):
    """Here κ is 1/(4m), which is below 1 for a negative m too."""
    majorant, exponent = Majorant(polynomials([0.25], [1]), 1, Budget(1)), acb(m - 9)
    assert majorant.contracts(exponent, 10) == holds
    if not holds:
        with pytest.raises(Rejection, match="not shown to converge"):
            majorant.amplification(exponent, 10, 10)


def test_m_must_be_positive_even_where_kappa_is_0():
    majorant = Majorant(polynomials([], [1]), 1, Budget(1))
    assert majorant.contracts(acb(0), 2) and not majorant.contracts(acb(0), 1)


def test_a_norm_holds_for_every_point_of_the_balls():
    assert norm([arb(0, 1), arb(-2, 1), acb(arb(2, 1), arb(-3, 1))]).upper() >= 9


def summation_of(p, sides=(1,)):
    budget = Budget(1)
    zero = Exponent(RootTable(budget).of(fmpq_poly([0, 1])), 0, 0)
    return Summation(p, Class(zero, dict.fromkeys(range(len(p) - 1), 1), 1), sides, budget)


def radii(number, complex_too):
    return [number.real.rad(), number.imag.rad()][: 1 + complex_too]


def solve(p, initial, count):
    """The terms by equation (1), at an ordinary point."""

    def q(j, n):
        return sum(p_i[j] * arb(n - i + 1).rising(i) for i, p_i in enumerate(p))

    terms, span = list(map(acb, initial)), max(map(len, p)) - 1
    for n in range(len(initial), count):
        terms.append(-sum(q(j, n - j) * terms[n - j] for j in range(1, min(span, n) + 1)) / q(0, n))
    return terms


@pytest.mark.parametrize("splitting", [False, True])
@pytest.mark.parametrize("terms", [12, 41])
@pytest.mark.parametrize("h", [0.5, 0.25 + 0.5j])
def test_truncation_adds_the_bound_for_the_terms_that_it_replaces(h, terms, splitting):
    p = polynomials([0, 0, h, -h, h / 2], [0, h, h], [1, -h, h / 4])
    summation = summation_of(p, sides=(1, -1))
    (sums,) = summation.taylor(Majorant(p, 20, Budget(1)), terms, splitting)
    first, span = summation.summed, 4
    _, bounds = theorem(p, 20, acb(0), first, first + span - 1)
    for column, initial in enumerate([(1, 0), (0, 1)]):
        series = solve(p, initial, first + span)
        kept, change = acb_poly(series[:first]), sum(map(abs, series[first:]))
        for row, (side, i) in enumerate(summation.rows):
            assert abs(sums[row, column].mid() - (kept.derivative() if i else kept)(side)) < 1e-50
            assert min(radii(sums[row, column], h.imag != 0)) > bounds[i] * change * SLACK


BLUR = arb(1, 2**-60)


@pytest.mark.parametrize(
    ("p", "length"),
    [
        (polynomials([0, 0, 1.5 * BLUR], [0, -0.5 * BLUR, 0.5], [1, -0.5 * BLUR]), 20),
        (polynomials([0, 0, acb(BLUR, BLUR)], [0, acb(0, BLUR / 4)], [1, -0.25j]), 20),
        (polynomials([0, acb(0, -63 / 64 * BLUR)], [1, -63j / 64]), 400),
    ],
    ids=["real", "complex", "real and imaginary by turns"],
)
def test_dropping_radii_adds_the_bound_for_all_that_were_dropped(p, length, monkeypatch):
    def spy_on_cycle(self, table, ring, start):
        for place, (old, new) in enumerate(zip(left, ring[0].tolist(), strict=False)):
            for column, (before, after) in enumerate(zip(old, new, strict=True)):
                if after.rad() == 0 and before.rad() > 0:
                    changes.append((start - len(left) + place, column, abs(acb(*radii(before, True)))))
        cycle(self, table, ring, start)
        left[:] = ring[0].tolist()

    def spy_on_run(*arguments):
        results.append(run(*arguments))
        return results[-1]

    cycle, run, left, changes, results = Summation.cycle, Summation.run, [], [], []
    monkeypatch.setattr(Summation, "cycle", spy_on_cycle)
    monkeypatch.setattr(Summation, "run", spy_on_run)
    summation = summation_of(p)
    summation.taylor(Majorant(p, length, Budget(1)), 120, False)
    _, bounds = theorem(p, length, acb(0), min(changes)[0], max(changes)[0])
    (sums,) = results[0][1]
    for column in range(len(bounds)):
        change = sum(amount for _, place, amount in changes if place == column)
        assert change > 1e-40
        for i, bound in enumerate(bounds):
            assert min(radii(sums[i, column], not summation.real)) > bound * change * SLACK

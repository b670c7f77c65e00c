"""The bounds of spec/asymptotic.md, computed again from its formulas with mpmath.

The true errors are far below most bounds, so comparing with them does not show that a small term has been lost.
The formulas do not rest on conditions 1 to 3. So the families here are arbitrary, and no quantity is 0 or 1.
"""

from functools import reduce
from math import prod

import mpmath
import pytest
from flint import acb, arb, fmpq, fmpz_poly
from handwritten import Draft
from handwritten_expansions import analysis, family
from handwritten_routes import oracle_precision  # noqa: F401
from mpmath import exp, log, mpf
from test_asymptotic_claims import analyse

from certdf.verifier import Rejection
from certdf.verifier.asymptotic.casoratian import bracket
from certdf.verifier.asymptotic.families import lifted
from certdf.verifier.asymptotic.solutions import Bound

N, Q, DEPTH = 150, 3, mpf(3) / 2
OPERATOR = [[35, -11, 7, -2], [5, 1], [-3, 0, 0, 0, 1], [4, -9], [210, 19, -3]]
INITIAL = ["3", "-1", "4", "2"]


@pytest.fixture(autouse=True)
def reference_precision():
    with mpmath.workdps(50):
        yield


@pytest.fixture
def unchecked(monkeypatch):
    """Analyses the sequence of OPERATOR with any families."""
    monkeypatch.setattr("certdf.verifier.asymptotic.analysis.require_complete", lambda *_: None)

    def analysed(*families):
        d = Draft()
        coefficients = [" + ".join(f"{c}*n^{i}" for i, c in enumerate(p)).replace("+ -", "- ") for p in OPERATOR]
        node = d.recurrence(coefficients, dict(enumerate(INITIAL)))
        return analyse((d, analysis(node, N, list(families), "3/2", q=Q)))

    return analysed


def families(vanishing=60):
    """The highest is listed first, and the two complex solutions have one level but different Re α."""
    return [
        family("5/2", "-1/3", [3, 1], vanishing, power="2/3", stretch=["1/2", "-1/5"]),
        family("-3/2", "2/7", [2, -1, 5], vanishing, power="-2/3", stretch=["-1/3", "1/4"], logs=[[1, -2]]),
        family([0, 1], ["1/5", "1/16"], [2, [1, 1]], vanishing, field=[-3, 0, 1], power="-1/3", stretch=["1/6", "2"]),
    ]


def number(value):
    """A ball's midpoint, or a rational."""
    value = acb(value)
    return mpmath.mpc(*[mpmath.ldexp(*map(int, part.mid().man_exp())) for part in (value.real, value.imag)])


def assert_equal(found, expected):
    if isinstance(found, Bound):
        assert abs(number(found.exponent) - expected[1]) < 1e-20
        found, expected = found.value, expected[0]
    assert abs(number(found) - expected) <= 1e-7 * abs(expected)


def times(*bounds):
    return prod(b for b, _ in bounds), sum(e for _, e in bounds)


def raised(bound, power):
    return bound[0] ** power, bound[1] * power


def plus(bounds):
    return sum(b for b, _ in bounds), max(e for _, e in bounds)


def most(bounds):
    return max(b for b, _ in bounds), max(e for _, e in bounds)


def following(bound):
    return bound[0] * max(1, (1 + mpf(1) / N) ** bound[1]), bound[1]


def summed(bound):
    return bound[0] * (1 + N / (-bound[1] - 1))


def logarithm_of(p):
    """b, ξ and the bound on 1/p."""
    c, b, *rest = [mpf(c) for c in reversed(p)] + [0]
    sigma = sum(abs(c_k / c) * mpf(N) ** (2 - k) for k, c_k in enumerate(rest, 2))
    spread, degree = abs(b / c) + sigma / N, len(p) - 1
    return b / c, sigma + spread**2 + abs(b / c), (1 / (abs(c) * mpf(N) ** degree * (1 - spread / N)), -degree)


class Reference:
    def __init__(self, phi):
        self.kappa, self.rho, self.alpha = number(phi.power).real, number(phi.rate.ball), number(phi.exponent.ball)
        self.stretch = {t: number(c.ball) for t, c in enumerate(phi.stretch, 1)}
        self.u = {(j, k): number(u) for j, row in enumerate(phi.series) for k, u in enumerate(row)}
        self.order = mpf(phi.family.vanishing) / Q
        self.g = abs(self.rho) * mpf(N) ** self.kappa, self.kappa
        self.decay = times((exp(self.big_lambda(1, mpf(1) / N)), 0), raised(self.g, -1))

    def h(self, n):
        stretch = sum(c * mpf(n) ** (mpf(t) / Q) for t, c in self.stretch.items())
        return (n / mpmath.e) ** (self.kappa * n) * self.rho**n * exp(stretch) * mpf(n) ** self.alpha

    def value(self, n):
        return self.h(n) * sum(u * log(n) ** j * mpf(n) ** (mpf(-k) / Q) for (j, k), u in self.u.items())

    def big_lambda(self, i, v):
        m = -log(1 - i * v)
        stretch = sum(abs(c) * v ** (mpf(-t) / Q) * (exp(m * t / Q) - 1) for t, c in self.stretch.items())
        return (abs(self.kappa) * i + abs(self.alpha)) * m + stretch

    def majorant(self, i, v):
        m = -log(1 - i * v)
        u = sum(abs(u) * (log(N) + m) ** j * (v * exp(m)) ** (mpf(k) / Q) for (j, k), u in self.u.items())
        return exp(self.big_lambda(i, v)) * u, max(self.u)[0] / log(N)

    def residual(self):
        edge, weight = mpf(2 * len(INITIAL)), max(len(p) - 1 + self.kappa * i for i, p in enumerate(OPERATOR))
        sizes = [sum(abs(c) * edge**d for d, c in enumerate(p)) for p in OPERATOR]
        factors = [size * edge ** (self.kappa * i - weight) * abs(self.rho) ** i for i, size in enumerate(sizes)]
        circle = plus([times((factor, 0), self.majorant(i, 1 / edge)) for i, factor in enumerate(factors)])
        return times(circle, ((edge / N) ** self.order * mpf(N) ** weight, weight - self.order))


def coupling_of(phis):
    """The factor in (2), and how much of |D(N)| the errors take."""
    r, (b_0, xi_0, _), (b_r, xi_r, inverse) = len(phis), logarithm_of(OPERATOR[0]), logarithm_of(OPERATOR[-1])
    s = [times((1, 0), *[phi.g for phi in phis[:i]]) for i in range(r)]
    z, weights, matrix = [times(phi.residual(), inverse) for phi in phis], [], mpmath.matrix(r, r)
    norms = []
    for j, phi in enumerate(phis):
        column = [times(phi.majorant(i, mpf(1) / N), raised(phi.g, i - j), s[j], raised(s[i], -1)) for i in range(r)]
        norms.append(raised(plus([raised(entry, 2) for entry in column[:-1]]), mpf(1) / 2))
        for i in range(r):
            matrix[i, j] = phi.value(N + i) * s[j][0] / (s[i][0] * phi.g[0] ** j * phi.h(N))
    for j, phi in enumerate(phis):
        weights.append(following(times(*norms[:j], *norms[j + 1 :], s[j], raised(s[-1], -1), raised(phi.g, -j))))
    error = plus([times(z[j], phi.decay, weights[j]) for j, phi in enumerate(phis)])
    delta = sum(phi.kappa / 2 + phi.alpha.real + j * phi.kappa for j, phi in enumerate(phis)) - b_0 + b_r
    over_t = following((exp((xi_0 + xi_r + abs(sum(phi.kappa for phi in phis))) / (N - 1)), delta))
    determinant, lost = abs(mpmath.det(matrix)), summed(times(error, over_t))
    return times(most(weights), over_t, (1 / (determinant - lost), 0), most(z)), lost / determinant


def references(found):
    assert [phi.power for phi in found.solutions] == sorted(phi.power for phi in found.solutions)
    return [Reference(phi) for phi in found.solutions]


def test_the_bounds_of_one_solution(unchecked):
    found = unchecked(*families())
    for phi, reference in zip(found.solutions, references(found), strict=True):
        assert_equal(phi.value(N + 1), reference.value(N + 1))
        assert_equal(phi.decay, reference.decay)
        assert_equal(phi.majorant(2, fmpq(1, 7)), reference.majorant(2, mpf(1) / 7))
        assert_equal(phi.residual([fmpz_poly(p) for p in OPERATOR]), reference.residual())


@pytest.mark.parametrize("count", [5, 6, 7])
def test_the_exact_series_of_condition_1_have_every_term_below_the_cut(unchecked, monkeypatch, count):
    def at_n(series):
        return sum(number(c) * x ** int(k) * log(n) ** int(j) for (k, j, _), c in series.terms() if k < count)

    monkeypatch.setattr("certdf.verifier.asymptotic.analysis.Analysis.enclose_top", lambda _: None)
    monkeypatch.setattr("certdf.verifier.asymptotic.analysis.coordinates", lambda solutions, *_: (solutions, None))
    first, second, third = families(count)
    second["series"].append([["3"], ["1/2"]])
    phi = unchecked(first, second, third).solutions[0]
    with mpmath.workdps(90):
        reference, x, n = Reference(phi), mpf(10) ** -6, mpf(10) ** 18
        h = reference.h(n + 2) / (reference.h(n) * reference.rho**2 * n ** (2 * reference.kappa))
        shifted = phi.family.shifted([list(map(lifted, row)) for row in phi.family.series], 2)
        assert abs(at_n(phi.family.quotient(2)) - h) < 100 * x**count
        assert abs(at_n(shifted) - reference.value(n + 2) / reference.h(n + 2)) < 10**4 * x**count


def test_a_majorant_rounds_upwards(unchecked):
    first, *others = families()
    found = unchecked({**first, "series": [[["1/3"]]]}, *others)
    assert found.solutions[-1].majorants[0][0] >= fmpq(1, 3)


@pytest.mark.parametrize("exponent", [-2.5, 3])
def test_a_bound_at_the_next_index(exponent):
    assert_equal(Bound(arb(7), arb(exponent)).next(N), following((7, exponent)))


@pytest.mark.parametrize("p", [OPERATOR[0], OPERATOR[-1], [-5], [75, 1], [9000, 0, -1]], ids=str)
def test_the_logarithm_of_a_coefficient(p):
    (b, xi, inverse), expected = bracket(fmpz_poly(p), N), logarithm_of(p)
    for found, value in zip((b, xi, inverse), expected, strict=True):
        assert_equal(found, value)
    for n in (N, 3 * N):
        ratio = arb(fmpz_poly(p)(n)) / (p[-1] * n ** (len(p) - 1))
        assert abs(ratio.log() - b * arb(fmpq(1, n)).log1p()) <= xi / n**2
        assert not 1 / abs(arb(fmpz_poly(p)(n))) > inverse.value * (arb(n) / N) ** inverse.exponent


@pytest.mark.parametrize("p", [[76, 1], [-76, 1], [11400, 0, 1]], ids=str)
def test_a_coefficient_that_is_not_yet_near_its_leading_term(p):
    with pytest.raises(Rejection, match="the start is too small"):
        bracket(fmpz_poly(p), N)


def test_the_coupling(unchecked, monkeypatch):
    monkeypatch.setattr("certdf.verifier.asymptotic.analysis.Analysis.enclose_top", lambda _: None)
    found = unchecked(*families(21))
    expected, lost = coupling_of(references(found))
    assert 1e-3 < lost < 1
    assert_equal(found.coupling, expected)
    with pytest.raises(Rejection, match="not shown to be independent"):
        unchecked(*families(15))


def with_contraction(found, factor, sigma=0):
    """Puts in a coupling for which rE is this factor, and the coordinates that make each y_j(N) matter."""
    phis = dict(zip(found.solutions, references(found), strict=True))
    _, low, high, _ = sorted(phis.values(), key=lambda phi: (phi.kappa, phi.alpha.real))
    tau, coupling = sigma + DEPTH, (1, mpf(-5))
    unit = summed(times(coupling, high.decay, following((1, tau))))
    found.coupling = Bound(arb(str(factor / (4 * unit))), arb(-5))
    found.initial = {phi: acb(j + 2) / phi.scale(N) * 7 for j, phi in enumerate(phis)}
    found.vanishing.add(found.solutions[-1])
    return phis, low, high


@pytest.mark.parametrize("doubt", [0, fmpq(1, 2)])
def test_the_theorem_below_an_upper_solution(unchecked, doubt):
    """With `doubt` as the radius of the smaller exponent of the top, it may be the larger one by σ."""
    found, gap = unchecked(*families()), mpmath.sqrt(3) / 8
    phis, low, high = with_contraction(found, mpf("0.6"), max(number(doubt).real - gap, 0))
    lower, *top, _ = found.solutions
    next(phi for phi in top if phis[phi] is low).exponent.ball += arb(0, doubt)
    found.enclose_top()

    y = {phi: abs(number(found.initial[phi]) * phis[phi].h(N) / high.h(N)) for phi in phis}
    drift = mpf("0.15") * sum(y[phi] for phi in (lower, *top)) / (1 - mpf("0.6"))
    assert phis[found.leader] is high and set(found.constants) == set(top)
    for phi in top:
        assert_equal(found.constants[phi].real.rad(), drift * abs(high.h(N) / phis[phi].h(N)))
    error = sum((drift + y[phi] * (phi is lower)) * phis[phi].majorant(0, mpf(1) / N)[0] for phi in phis)
    assert_equal(found.error, error)
    assert_equal(found.floor, high.alpha.real - DEPTH + 1 / log(N))
    target = found.leader.exponent.plus(fmpq(-1, 3))
    assert_equal(found.remainder({}, target, 2), error * mpmath.cbrt(N) / log(N) ** 2)


def test_a_contraction_counts_every_solution(unchecked):
    found = unchecked(*families())
    with_contraction(found, mpf("1.01"))
    with pytest.raises(Rejection, match="too large for a contraction"):
        found.enclose_top()


def test_a_coordinate_that_is_not_finite(unchecked):
    found = unchecked(*families())
    found.initial[found.solutions[0]] = acb("nan")
    with pytest.raises(Rejection, match="the bound on the error is not finite"):
        found.enclose_top()


def slope_terms(phi):
    """The parts of the derivative of log|H| at N, taken numerically, without that of n^α."""
    parts = [lambda n: phi.kappa * n * (log(n) - 1), lambda n: n * log(abs(phi.rho))]
    parts += [lambda n, t=t: phi.stretch[t].real * n ** (mpf(t) / Q) for t in (2, 1)]
    return [mpmath.diff(part, N) for part in parts]


@pytest.mark.parametrize(
    ("place", "higher"),
    [
        (1, {"power": "2/3", "rate": "3/2", "stretch": ["9", "-1"]}),
        (2, {"rate": "-3", "stretch": ["-1", "1"]}),
        (3, {"stretch": ["-1", "1"]}),
        (4, {"stretch": ["4", "-1/5"]}),
    ],
)
def test_the_order_of_dominance_is_checked_to_the_limit(unchecked, monkeypatch, place, higher):
    monkeypatch.setattr("certdf.verifier.asymptotic.analysis.Analysis.enclose_top", lambda _: None)
    monkeypatch.setattr("certdf.verifier.asymptotic.analysis.coordinates", lambda solutions, *_: (solutions, None))
    keys = {"rate": "5/2", "power": "1/3", "stretch": ["1/2", "-1/5"], "series": [1], "vanishing": 0}
    found = unchecked(family(exponent="-1/3", **keys), family(exponent="2", **keys | higher))
    low, high = found.solutions
    assert (found.rank(high, low), found.rank(low, high)) == (place, -place)
    first, *later = [a - b for a, b in zip(*map(slope_terms, references(found)[::-1]), strict=True)][place - 1 :]
    limit = N * reduce(lambda total, term: total + min(term, 0), later, first) + 2 + mpf(1) / 3
    for phi, found.leader, sign in ((high, low, 1), (low, high, -1)):
        found.require_monotone(phi, sign * place, arb(str(sign * (limit - 0.01))))
        with pytest.raises(Rejection, match="order of dominance"):
            found.require_monotone(phi, sign * place, arb(str(sign * (limit + 0.01))))


def test_an_upper_solution_that_still_falls(unchecked, monkeypatch):
    """It outgrows the top only in the end: at N it still falls against it, though more slowly than n^(-3/2)."""
    with monkeypatch.context() as patch:
        patch.setattr("certdf.verifier.asymptotic.analysis.Analysis.enclose_top", lambda _: None)
        found = unchecked(family("4/65", -1, [1], 60, power="1/3", stretch=["1/6", "2"]), *families()[1:])
    found.vanishing.add(found.solutions[-1])
    with pytest.raises(Rejection, match="order of dominance"):
        found.enclose_top()

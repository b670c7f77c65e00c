"""The bounds of spec/asymptotic.md, computed again from its formulas with mpmath.

The true errors are far below most bounds, so comparing with them does not show that a small term has been lost.
The formulas do not rest on conditions 1 to 3. So the families here are arbitrary, and no quantity is 0 or 1.
"""

from math import prod

import mpmath
import pytest
from analysed_sequences import constants_reader
from flint import acb, arb, fmpz_poly
from handwritten_expansions import family
from mpmath import exp, log, mpf

from certdf.verifier.asymptotic.bounds import Bound
from certdf.verifier.asymptotic.casoratian import coordinates_of
from certdf.verifier.asymptotic.families import read_family
from certdf.verifier.asymptotic.solutions import solutions_of

N, Q, DEPTH = 150, 3, mpf(3) / 2


OPERATOR = [[35, -11, 7, -2], [5, 1], [-3, 0, 0, 0, 1], [4, -9], [210, 19, -3]]
INITIAL = ["3", "-1", "4", "2"]


@pytest.fixture(autouse=True)
def reference_precision():
    with mpmath.workdps(50):
        yield


def unchecked(*families):
    """The solutions of any families, whatever conditions 1 to 3 say."""
    reader = constants_reader()
    return solutions_of([read_family(value, reader, Q) for value in families], N)


def coordinates_in(solutions):
    """Those of a solution of OPERATOR."""
    return coordinates_of(list(map(arb, INITIAL)), solutions, list(map(fmpz_poly, OPERATOR)), N)


def arbitrary_families(vanishing=60):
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


def references(solutions):
    assert [phi.power for phi in solutions] == sorted(phi.power for phi in solutions)
    return [Reference(phi) for phi in solutions]

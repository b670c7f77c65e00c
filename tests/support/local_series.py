"""Recurrences with the least exponent 0, and the error bound as spec/numerical.md states it."""

from flint import acb_poly, arb

from certdf.verifier.kernel.budget import Budget
from certdf.verifier.numerical.ball_recurrence import BallRecurrence
from certdf.verifier.numerical.exponents import Class, zero_exponent
from certdf.verifier.numerical.roots import RootTable


def recurrence_of(p, free=None, logs=1, sides=(1,)):
    """Without `free`, the point is ordinary."""
    free = free or dict.fromkeys(range(len(p) - 1), 1)
    return BallRecurrence(p, Class(zero_exponent(RootTable(Budget(1))), free, logs), sides)


def size(polynomial):
    return sum((abs(c) for c in polynomial.coeffs()), arb(0))


def polynomials(*lists):
    return [acb_poly(coefficients) for coefficients in lists]


def theorem(p, length, exponent, first, last):
    """κ, and for each i the bound of the theorem with the ρ of the lemma, for δ = 1."""
    r, w = len(p) - 1, []
    for n in range(length):
        w.append(((n == 0) - sum(p[r][n - k] * w[k] for k in range(n))) / p[r][0])
    w, m = acb_poly(w), first + exponent.real - r
    kappa = size(1 - w * p[r]) + sum(size(w * p[i]) / m ** (r - i) for i in range(r))
    rho = sum(size(p[i]) * (last + abs(exponent) + r) ** i for i in range(r + 1))
    return kappa, [m.max(first) ** i / m**r * size(w) * rho / (1 - kappa) for i in range(r)]

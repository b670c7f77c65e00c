"""Polynomials in the shift S whose coefficients are matrices of balls, and norms (spec/numerical.md, Local bases).

A jet is the list of its K coefficients, since S^K = 0. As terms or sums, its entry e holds the coefficients of the
logarithm to the power K − 1 − e, so that S acts by multiplication.
"""

from collections.abc import Iterable
from typing import Any

from flint import arb, ctx

# FLINT's real and complex types have the same methods, but no common base class.
Entry = Any
Matrix = Any
Polynomial = Any

Jet = list[Matrix]

# The precision of bounds, which need few digits.
ROUGH = 64


def convolve(left: Jet, right: Jet, e: int) -> Matrix:
    """The coefficient of S^e in the product."""
    total = left[0] * right[e]
    for t in range(1, e + 1):
        total += left[t] * right[e - t]
    return total


def times(left: Jet, right: Jet) -> Jet:
    return [convolve(left, right, e) for e in range(len(right))]


def over(jet: Jet, denominator: list[Entry]) -> Jet:
    """The quotient by a polynomial in S with these coefficients."""
    quotient: Jet = []
    for e, rest in enumerate(jet):
        for t in range(1, e + 1):
            rest = rest + quotient[e - t] * -denominator[t]
        quotient.append(rest / denominator[0])
    return quotient


def entries(jet: Jet) -> list[Entry]:
    return [entry for matrix in jet for entry in matrix.entries()]


def norm(balls: Iterable[Entry]) -> arb:
    """A bound on the sum of the moduli."""
    with ctx.workprec(ROUGH):
        return sum((ball.abs_upper() for ball in balls), arb(0))

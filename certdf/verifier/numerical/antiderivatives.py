"""The antiderivative of a series that may have a term in 1/z, or be branched (spec/numerical.md, `integral`)."""

from functools import partial
from math import perm

from flint import fmpq

from ..branched.parts import Branched, Part, no_form
from ..exact.series import Series
from ..kernel.node import Node
from ..kernel.ring import ZERO, Scalar
from .series_limits import as_branched, equation_of


def antiderivative_of(integrand: Node) -> Branched:
    """The G without a constant term whose derivative is the integrand f. If L annihilates f, L·d/dz annihilates G."""
    ring, parts = integrand.ring, []
    for part in as_branched(integrand).parts:
        for j in range(part.log + 2):
            series = Series(ring, partial(integrated_term, part, j), no_form, part.series.low)
            parts.append(Part(part.exponent + 1, j, series))
    antiderivative = Branched(ring, parts, no_form)
    antiderivative.operator = [ring.lift(0), *equation_of(integrand)]
    return antiderivative


def integrated_term(part: Part, j: int, n: int) -> Scalar:
    """The coefficient of z^ν·log(z)^j in the integral of the part's term at n, which is c·z^(ν − 1)·log(z)^k.

    For ν = 0 that integral is c·log(z)^(k + 1)/(k + 1). Otherwise it is the sum over j ≤ k of
    c·(−1)^(k − j)·(k!/j!)·z^ν·log(z)^j/ν^(k − j + 1).
    """
    ring, k, c = part.series.ring, part.log, part.series.term(n)
    nu = ring.lift(part.exponent + (n + 1))
    if not nu:
        return ring.divide(c, fmpq(j)) if j == k + 1 else ZERO
    if j > k:
        return ZERO
    return (nu ** (j - k - 1) * c * fmpq((-1) ** (k - j) * perm(k, k - j))).scalar()

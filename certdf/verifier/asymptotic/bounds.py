"""The arithmetic of bounds that hold from N on (spec/asymptotic.md, Bounds for all n ≥ N). `start` is N."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from flint import acb_poly, arb, arb_poly, fmpq, fmpz_poly

from ..kernel.stops import require


@dataclass(frozen=True)
class Bound:
    """The function value·(n/N)^exponent of n ≥ N."""

    value: arb
    exponent: arb

    def __mul__(self, other: Bound) -> Bound:
        return Bound(self.value * other.value, self.exponent + other.exponent)

    def __add__(self, other: Bound) -> Bound:
        return Bound(self.value + other.value, self.exponent.max(other.exponent))

    def __pow__(self, power: int) -> Bound:
        """A negative power bounds the inverse only of a quantity that is this function itself."""
        return Bound(self.value**power, self.exponent * power)

    def next(self, start: int) -> Bound:
        """A bound on the same quantity at n + 1."""
        step = arb(fmpq(start + 1, start)) ** self.exponent
        return Bound(self.value * step.max(arb(1)), self.exponent)

    def total(self, start: int) -> arb:
        """A bound on the sum over all n ≥ N: the first term, and the integral from N on."""
        require(self.exponent < -1, "the residuals fall too slowly for a sum to converge")
        return self.value * (1 + start / (-self.exponent - 1))


def constant_bound(value: arb | int) -> Bound:
    return Bound(arb(value), arb(0))


def largest(bounds: Iterable[Bound]) -> Bound:
    return reduce(lambda a, b: Bound(a.value.max(b.value), a.exponent.max(b.exponent)), bounds)


def moduli(polynomial: fmpz_poly | arb_poly | acb_poly) -> arb_poly:
    """The polynomial with the moduli of these coefficients."""
    return arb_poly([abs(c) for c in polynomial.coeffs()])

"""One approximate solution in balls, and its majorants (spec/asymptotic.md, Bounds for all n ≥ N)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial, reduce

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from ..kernel.stops import require
from .families import Family
from .number_fields import Number, squarefree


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
        return Bound(self.value**power, self.exponent * power)

    def next(self, start: int) -> Bound:
        """A bound on the same quantity at n + 1."""
        return Bound(self.value * (arb(fmpq(start + 1, start)) ** self.exponent).max(arb(1)), self.exponent)

    def total(self, start: int) -> arb:
        """A bound on the sum over all n ≥ N."""
        require(self.exponent < -1, "the residuals fall too slowly for a sum to converge")
        return self.value * (1 + start / (-self.exponent - 1))


def largest(bounds: Iterable[Bound]) -> Bound:
    return reduce(lambda a, b: Bound(a.value.max(b.value), a.exponent.max(b.exponent)), bounds)


def moduli(polynomial: fmpz_poly) -> arb_poly:
    return arb_poly([abs(c) for c in polynomial.coeffs()])


class Solution:
    """A family with one of its roots put for w."""

    def __init__(self, family: Family, place: int, start: int) -> None:
        self.family, self.place, self.start, self.q, self.power = family, place, start, family.q, family.power
        pairs = zip(family.characteristics, family.parameters, strict=True)
        self.rate, self.exponent, *self.stretch = [Number(squarefree(p), partial(self.at_root, e)) for p, e in pairs]
        self.real = family.field.balls(ctx.prec)[place].imag.is_zero()
        self.series = [[self.at_root(u) for u in row] for row in family.series]
        self.majorants = [arb_poly([u.abs_upper() for u in row]) for row in self.series]
        # The l and k of each u_lk that is not 0.
        self.support = [(log, k) for log, row in enumerate(family.series) for k, u in enumerate(row) if u != 0]
        # This one is g(n) itself, so its negative powers are bounds too.
        self.growth = Bound(abs(self.rate.ball) * arb(start) ** self.power, arb(self.power))
        # A bound on H(n)/H(n + 1).
        self.decay = Bound(self.drift(1, fmpq(1, start)).exp(), arb(0)) * self.growth**-1

    def at_root(self, value: fmpq_poly) -> acb:
        return acb_poly(value)(self.family.field.balls(ctx.prec)[self.place])

    def scale(self, n: int | fmpz) -> acb:
        """H(n), at the current precision."""
        log, rate = arb(n).log(), self.rate.enclose()
        # The sign keeps the logarithm away from its branch cut.
        sign = -1 if rate.real < 0 else 1
        total = n * (sign * rate).log() + self.power * n * (log - 1) + self.exponent.enclose() * log
        total += sum(c.enclose() * (log * t / self.q).exp() for t, c in enumerate(self.stretch, 1))
        return total.exp() * sign ** int(n % 2)

    def value(self, n: int | fmpz, kept: int | None = None) -> acb:
        """φ(n), or its part with k < kept."""
        log = arb(n).log()
        return self.scale(n) * acb_poly([acb_poly(row[:kept])((-log / self.q).exp()) for row in self.series])(log)

    def drift(self, i: int, v: fmpq) -> arb:
        """Λ_i, for v_0 = v."""
        m, total = -arb(-i * v).log1p(), arb(0)
        for t, c in enumerate(self.stretch, 1):
            total += abs(c.ball) * arb(v) ** fmpq(-t, self.q) * (m * t / self.q).expm1()
        return total + (abs(self.power) * i + abs(self.exponent.ball)) * m

    def majorant(self, i: int, v: fmpq) -> Bound:
        """exp(Λ_i)·U_i, which bounds φ(n + i)/(H(n) g(n)^i) on the disk of v_0 = v."""
        m, log = -arb(-i * v).log1p(), arb(self.start).log()
        radius = ((arb(v).log() + m) / self.q).exp()
        total = arb_poly([row(radius) for row in self.majorants])(log + m)
        return Bound(self.drift(i, v).exp() * total, (len(self.series) - 1) / log)

    def residual(self, operator: list[fmpz_poly]) -> Bound:
        """A bound on Lφ/H, by Schwarz's lemma."""
        edge, fall = 2 * len(operator) - 2, self.family.weight(operator) - fmpq(self.family.vanishing, self.q)
        v, step = fmpq(1, edge), abs(self.rate.ball) * arb(edge) ** self.power
        value = sum(moduli(p)(edge) * step**i * self.majorant(i, v).value for i, p in enumerate(operator))
        return Bound(value * (self.start * arb(v)) ** fall, self.majorant(0, v).exponent + fall)

"""One approximate solution in balls, and its majorants (spec/asymptotic.md, Bounds for all n ≥ N, Majorants)."""

from typing import NamedTuple

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz

from .base_field import Coefficient
from .bounds import Bound, constant_bound, moduli
from .families import Family
from .number_fields import Number, squarefree


class Entry(NamedTuple):
    """The place of u_lk in a series."""

    log: int
    k: int


def log_majorant(i: int, v: fmpq) -> arb:
    """m_i, which bounds log(1 + iv) on the disk of v_0 = v."""
    return -arb(-i * v).log1p()


class Solution:
    """φ: a family, with the root at `place` put for w. Its bounds hold from N = `start` on."""

    def __init__(self, family: Family, place: int, start: int) -> None:
        self.family, self.place, self.start = family, place, start
        self.q, self.power = family.q, family.power
        self.rate = self.number(family.rate, family.characteristics.rate)
        self.exponent = self.number(family.exponent, family.characteristics.exponent)
        self.stretch = list(map(self.number, family.stretch, family.characteristics.stretch))
        self.real = self.root().imag.is_zero()
        self.series = [[self.at_root(u) for u in row] for row in family.series]
        self.majorants = [arb_poly([u.abs_upper() for u in row]) for row in self.series]
        self.support = [Entry(log, k) for log, row in enumerate(family.series) for k, u in enumerate(row) if u != 0]
        # This one is g(n) itself, so its negative powers are bounds too.
        self.growth = Bound(abs(self.rate.ball) * arb(start) ** self.power, arb(self.power))

    def root(self) -> acb:
        return self.family.field.balls(ctx.prec)[self.place]

    def at_root(self, value: fmpq_poly) -> acb:
        return acb_poly(value)(self.root())

    def number(self, value: fmpq_poly, characteristic: fmpq_poly) -> Number:
        """In a field, the characteristic polynomial of an element is a power of its minimal one."""
        return Number(squarefree(characteristic), lambda: self.at_root(value))

    def exponent_at(self, k: int) -> Number:
        """α − k/q, the exponent of n in H·x^k."""
        return self.exponent.plus(fmpq(-k, self.q))

    def scale(self, n: int | fmpz) -> acb:
        """H(n), at the current precision."""
        log, rate = arb(n).log(), self.rate.enclose()
        # The sign keeps the logarithm away from its branch cut.
        sign = -1 if rate.real < 0 else 1
        total = n * (sign * rate).log()
        total += self.power * n * (log - 1)
        total += self.exponent.enclose() * log
        total += sum(c.enclose() * (log * t / self.q).exp() for t, c in enumerate(self.stretch, 1))
        return total.exp() * sign ** int(n % 2)

    def value(self, n: int | fmpz, kept: int | None = None) -> acb:
        """φ(n), or its part with k < kept."""
        log = arb(n).log()
        x = (-log / self.q).exp()
        rows = [acb_poly(row[:kept])(x) for row in self.series]
        return self.scale(n) * acb_poly(rows)(log)

    def log_quotient_bound(self, i: int, v: fmpq) -> arb:
        """Λ_i, which bounds log h_i on the disk of v_0 = v."""
        m = log_majorant(i, v)
        stretch = arb(0)
        for t, c in enumerate(self.stretch, 1):
            stretch += abs(c.ball) * arb(v) ** fmpq(-t, self.q) * (m * t / self.q).expm1()
        return stretch + (abs(self.power) * i + abs(self.exponent.ball)) * m

    def decay(self) -> Bound:
        """A bound on H(n)/H(n + 1), which is 1/(h_1·g(n)) in modulus."""
        over_quotient = self.log_quotient_bound(1, fmpq(1, self.start)).exp()
        return constant_bound(over_quotient) * self.growth**-1

    def majorant(self, i: int, v: fmpq) -> Bound:
        """exp(Λ_i)·U_i, which bounds φ(n + i)/(H(n)·g(n)^i) on the disk of v_0 = v."""
        m, log = log_majorant(i, v), arb(self.start).log()
        shifted_radius = ((arb(v).log() + m) / self.q).exp()
        rows = [row(shifted_radius) for row in self.majorants]
        series = arb_poly(rows)(log + m)
        return Bound(self.log_quotient_bound(i, v).exp() * series, self.family.highest_log / log)

    def residual(self, operator: list[Coefficient]) -> Bound:
        """A bound on Lφ/H. By condition 1 and Schwarz's lemma, (1) is at most (x/R)^K times its majorant at |x| = R.

        The circle is at |n| = 2r, and n^w*·(x/R)^K is (2r)^w*·(n/2r)^fall.
        """
        circle = 2 * (len(operator) - 1)
        v = fmpq(1, circle)
        growth = abs(self.rate.ball) * arb(circle) ** self.power
        on_circle = sum(moduli(p)(circle) * growth**i * self.majorant(i, v).value for i, p in enumerate(operator))
        fall = self.family.weight(operator) - fmpq(self.family.vanishing, self.q)
        logarithms = self.family.highest_log / arb(self.start).log()
        return Bound(on_circle * (self.start * arb(v)) ** fall, logarithms + fall)


def solutions_of(families: list[Family], start: int) -> list[Solution]:
    """Numbered by rising κ, and then by rising |ρ| (spec/asymptotic.md, The Casoratian)."""
    solutions = [Solution(family, place, start) for family in families for place in family.places()]
    return sorted(solutions, key=lambda phi: (phi.power, abs(phi.rate.ball).mid()))

"""Expansions in t and ℓ = log(1/t) whose remainders are bounded on a slit disk (spec/closed-forms.md, Models)."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from math import factorial, prod
from operator import itemgetter
from typing import Any

from flint import acb, arb, ctx, fmpq

from ..asymptotic.number_fields import widened
from ..kernel.budget import Budget
from ..kernel.ring import ONE, ZERO
from ..kernel.stops import require
from ..numerical.balls import pay
from .principal_values import NotAnalytic, horner, require_off_cut

# (a, d) stands for t^a·ℓ^(-d), so a larger key is a smaller monomial. A coefficient is an `fmpq` while it is exact.
Key = tuple[fmpq, fmpq]
Term = tuple[Key, Any]
UNIT, LOGARITHM = (ZERO, ZERO), (ZERO, -ONE)


def products(one: list[Term], other: list[Term]) -> list[Term]:
    return [((m[0] + n[0], m[1] + n[1]), a * b) for m, a in one for n, b in other]


class Model:
    """A sum of terms, from the largest down. `rest` holds one bound for what they leave out, or none if that is 0."""

    # If the constant term is known to be π times this number.
    over_pi: acb | None = None

    def __init__(self, disk: SlitDisk, terms: list[Term], bounds: list[Term]) -> None:
        # Sorting is much faster than hashing rationals.
        groups = groupby(sorted(terms, key=itemgetter(0)), itemgetter(0))
        sums = [(key, sum(c for _, c in group)) for key, group in groups]
        pay(disk.budget, 100 + 100 * len(sums), ctx.prec, ctx.prec)
        sums = [(key, c) for key, c in sums if not acb(c).is_zero()]
        cut = min((key for key, _ in bounds + sums[disk.length :]), default=None)
        self.disk, self.terms = disk, [(key, c) for key, c in sums if cut is None or key < cut]
        self.rest = disk.bound(bounds + sums[len(self.terms) :])

    def __add__(self, other: Model) -> Model:
        return Model(self.disk, self.terms + other.terms, self.rest + other.rest)

    def __mul__(self, other: Model) -> Model:
        pay(self.disk.budget, 30 * len(self.terms) * len(other.terms), ctx.prec, ctx.prec)
        rests = products(self.rest, self.disk.bound(other.terms + other.rest))
        rests += products(other.rest, self.disk.bound(self.terms))
        return Model(self.disk, products(self.terms, other.terms), rests)

    def small_part(self) -> tuple[Model, arb]:
        """What tends to 0, and a bound for it."""
        if any(key <= UNIT for key, _ in self.rest):
            raise NotAnalytic("a local expansion is too short")
        small = Model(self.disk, [(key, c) for key, c in self.terms if key > UNIT], self.rest)
        return small, self.disk.total(small.terms + small.rest, UNIT)


class SlitDisk:
    """0 < |t| ≤ 2^(-depth), less the negative axis. An algebra for `evaluate`."""

    def __init__(self, z: list[Term], depth: int, length: int, budget: Budget, settle: Any) -> None:
        self.length, self.budget, self.settle = length, budget, settle
        self.least_log, self.is_branched = depth * arb(2).log(), False
        self.z = Model(self, z, [])

    def supremum(self, a: fmpq, d: fmpq) -> arb:
        """Of the modulus of a monomial that is at most 1 in order."""
        if d >= 0:
            return (-a * self.least_log).exp() * self.least_log**-d
        peak = (self.least_log + arb.pi()).max(arb(-d / a))
        return (-a * (peak - arb.pi())).exp() * peak**-d

    def total(self, terms: list[Term], key: Key) -> arb:
        """A bound for the sum of the terms, over a monomial that is at least as large as each."""
        return arb(sum(abs(acb(c)) * self.supremum(a - key[0], d - key[1]) for (a, d), c in terms)).abs_upper()

    def bound(self, terms: list[Term]) -> list[Term]:
        """One bound for the sum of the terms, if there are any."""
        return [(largest := min(key for key, _ in terms), self.total(terms, largest))] if terms else []

    def constant(self, value: Any, key: Key = UNIT) -> Model:
        return Model(self, [(key, value)], [])

    def polynomial(self, coefficients: list[fmpq]) -> Model:
        return horner(coefficients, self)

    def taylor(self, small: Model, coefficient: Callable[[int], Any], last: arb) -> Model:
        """`last` bounds the coefficient of index `length` at every point between 0 and the small part."""
        result = Model(self, [], [(UNIT, last)])
        for j in reversed(range(self.length)):
            result = result * small + self.constant(coefficient(j))
        return result

    def factored(self, x: Model, integral: bool) -> tuple[Key, Any, Model, arb]:
        """m, c, v and a bound below 1 for v, where x = c·m·(1 + v) and c·(1 + v) avoids the cut."""
        key, c = x.terms[0] if x.terms else (UNIT, ZERO)
        require_off_cut(acb(c), True)
        small, size = (Model(self, x.terms[1:], x.rest) * self.constant(1 / c, (-key[0], -key[1]))).small_part()
        if not size < 1:
            raise NotAnalytic("the first term of a local expansion does not outweigh the rest")
        if not integral:
            require_off_cut(widened(acb(c), abs(acb(c)) * size))
            self.is_branched |= key != UNIT
        return key, c, small, size

    def power(self, x: Model, exponent: fmpq) -> Model:
        def binomial(j: int) -> fmpq:
            return prod((exponent - i for i in range(j)), start=ONE) / factorial(j)

        (a, d), c, small, size = self.factored(x, exponent == -1)
        last = abs(binomial(self.length)) * ((1 - size) ** (exponent - self.length)).max((1 + size) ** abs(exponent))
        scale = 1 / c if exponent == -1 else ONE if c == 1 else acb(c) ** acb(exponent)
        return self.taylor(small, binomial, last) * self.constant(scale, (a * exponent, d * exponent))

    def log(self, x: Model) -> Model:
        (a, d), c, small, size = self.factored(x, False)
        require(d == 0, "the expansion needs the logarithm of a logarithm")
        first, last = ZERO if c == 1 else acb(c).log(), (1 - size) ** -self.length / self.length
        series = self.taylor(small, lambda j: fmpq(-((-1) ** j), j) if j else first, last)
        return series + self.constant(-a, LOGARITHM)

    def entire(self, name: str, x: Model) -> Model:
        large = {key: c for key, c in x.terms if key <= UNIT}
        c, slope = large.pop(UNIT, ZERO), large.pop(LOGARITHM, ZERO) if name == "exp" else ZERO
        require(not large and isinstance(slope, fmpq), f"the argument of {name} is no rational multiple of a logarithm")
        small, size = x.small_part()
        # cosh(c) = cos(ic) and sinh(c) = -i·sin(ic). At multiples of π/2 these values are exact.
        turn = acb(1) if name in ("sin", "cos") else acb(0, 1)
        sine, cosine = (acb(c) * turn).sin_cos() if x.over_pi is None else (x.over_pi * turn).sin_cos_pi()
        odd, even = (ZERO, ONE) if c == 0 else (sine / turn, cosine)
        exp = odd + even if c == 0 or x.over_pi is not None else acb(c).exp()
        cycles = {"sin": [odd, even, -odd, -even], "cos": [even, -odd, -even, odd], "exp": [exp] * 4}
        cycle = {**cycles, "sinh": [odd, even] * 2, "cosh": [even, odd] * 2}[name]
        last = (abs(acb(cycle[0])) + abs(acb(cycle[1]))) * size.exp() / factorial(self.length)
        return self.taylor(small, lambda j: cycle[j % 4] / factorial(j), last) * self.constant(ONE, (-slope, ZERO))

"""Expansions in t and ℓ = log(1/t) whose remainders are bounded on a slit disk (spec/closed-forms.md, Models)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from math import factorial, prod
from typing import Any

from flint import acb, arb, ctx, fmpq

from .balls import pay
from .closed_form import NotAnalytic, require_off_cut
from .limits import Budget, require
from .node import Node

# (a, d) stands for t^a·ℓ^(-d), so a larger key is a smaller monomial. A coefficient is an `fmpq` while it is exact.
Key = tuple[fmpq, fmpq]
Bound = tuple[Key, arb]
ZERO, ONE = fmpq(0), fmpq(1)
UNIT = (ZERO, ZERO)


def product(one: Key, other: Key, sign: int = 1) -> Key:
    return one[0] + sign * other[0], one[1] + sign * other[1]


def around(centre: Any, radius: arb) -> acb:
    return acb(centre) + acb(arb(0, 1), arb(0, 1)) * radius


class Model:
    """A sum of terms with constant coefficients, plus at most `rest`: a multiple of the modulus of a monomial."""

    # If the constant term is known to be π times this number.
    over_pi: acb | None = None

    def __init__(self, disk: SlitDisk, terms: Iterable[tuple[Key, Any]], bounds: Iterable[Bound] = ()) -> None:
        merged: dict[Key, Any] = {}
        for key, c in terms:
            merged[key] = merged[key] + c if key in merged else c
        pay(disk.budget, 100 + 100 * len(merged), ctx.prec, ctx.prec)
        keys, bounds = sorted(key for key, c in merged.items() if not c == 0), list(bounds)  # noqa: SIM201
        cut = min([key for key, _ in bounds] + keys[disk.length :], default=None)
        self.disk, self.terms = disk, {key: merged[key] for key in keys if cut is None or key < cut}
        bounds += [(key, abs(acb(merged[key]))) for key in keys[len(self.terms) :]]
        self.rest = None if cut is None else (cut, disk.total(bounds, cut))

    def envelope(self) -> list[Bound]:
        """A bound for the whole, or none if it is 0."""
        bounds = [(key, abs(acb(c))) for key, c in self.terms.items()] + [self.rest] * bool(self.rest)
        return [(bounds[0][0], self.disk.total(bounds, bounds[0][0]))] if bounds else []  # type: ignore[index, arg-type]

    def __add__(self, other: Model) -> Model:
        return Model(self.disk, [*self.terms.items(), *other.terms.items()], filter(None, [self.rest, other.rest]))

    def __mul__(self, other: Model) -> Model:
        pay(self.disk.budget, 30 * len(self.terms) * len(other.terms), ctx.prec, ctx.prec)
        pairs = [(a.rest, whole) for a, b in ((self, other), (other, self)) if a.rest for whole in b.envelope()]
        terms = ((product(m, n), a * b) for m, a in self.terms.items() for n, b in other.terms.items())
        return Model(self.disk, terms, [(product(m, n), a * b) for (m, a), (n, b) in pairs])

    def small_part(self) -> tuple[Model, arb]:
        """What tends to 0, and a bound for it."""
        if self.rest and self.rest[0] <= UNIT:
            raise NotAnalytic("a local expansion is too short")
        small = Model(self.disk, [term for term in self.terms.items() if term[0] > UNIT], filter(None, [self.rest]))
        return small, self.disk.total(small.envelope(), UNIT)


class SlitDisk:
    """0 < |t| ≤ 2^(-depth), less the negative axis. An algebra for `evaluate`."""

    def __init__(self, z: dict[Key, Any], depth: int, length: int, budget: Budget, settle: Any) -> None:
        self.length, self.budget, self.settle = length, budget, settle
        self.least_log, self.is_branched = depth * arb(2).log(), False
        self.supremum = cache(self.supremum)  # type: ignore[method-assign]
        self.z = Model(self, z.items())

    def supremum(self, key: Key) -> arb:
        """Of the modulus of a monomial that is at most 1 in order."""
        a, d = key
        if d >= 0:
            return (-a * self.least_log).exp() * self.least_log**-d
        peak = (self.least_log + arb.pi()).max(arb(-d / a))
        return (-a * (peak - arb.pi())).exp() * peak**-d

    def total(self, bounds: list[Bound], key: Key) -> arb:
        return sum((size * self.supremum(product(own, key, -1)) for own, size in bounds), arb(0)).abs_upper()

    def constant(self, value: Any, key: Key = UNIT) -> Model:
        return Model(self, [(key, value)])

    def taylor(self, small: Model, coefficient: Callable[[int], Any], last: arb) -> Model:
        """`last` bounds the coefficient of index `length` at every point between 0 and the small part."""
        if not last.is_finite():
            raise NotAnalytic("a remainder is not finite")
        result = Model(self, [], [(UNIT, last)])
        for j in reversed(range(self.length)):
            result = result * small + self.constant(coefficient(j))
        return result

    def factored(self, x: Model, integral: bool) -> tuple[Key, Any, Model, arb]:
        """m, c, v and a bound below 1 for v, where x = c·m·(1 + v) and c·(1 + v) avoids the cut."""
        key, c = next(iter(x.terms.items()), (UNIT, ZERO))
        require_off_cut(acb(c), True)
        lower = Model(self, list(x.terms.items())[1:], filter(None, [x.rest]))
        small, size = (lower * self.constant(1 / c, product(UNIT, key, -1))).small_part()
        if not size < 1:
            raise NotAnalytic("the first term of a local expansion does not outweigh the rest")
        if not integral:
            require_off_cut(around(c, abs(acb(c)) * size))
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
        return self.taylor(small, lambda j: fmpq(-((-1) ** j), j) if j else first, last) + self.constant(
            -a, (ZERO, -ONE)
        )

    def entire(self, name: str, x: Model) -> Model:
        large = {key: c for key, c in x.terms.items() if key < UNIT}
        slope = large.pop((ZERO, -ONE), ZERO) if name == "exp" else ZERO
        require(not large and isinstance(slope, fmpq), f"the argument of {name} is no rational multiple of a logarithm")
        (small, size), c = x.small_part(), x.terms.get(UNIT, ZERO)
        # cosh(c) = cos(ic) and sinh(c) = -i·sin(ic). At multiples of π/2 these values are exact.
        turn = acb(1) if name in ("sin", "cos") else acb(0, 1)
        sine, cosine = (acb(c) * turn).sin_cos() if x.over_pi is None else (x.over_pi * turn).sin_cos_pi()
        odd, even = (ZERO, ONE) if c == 0 else (sine / turn, cosine)
        cycle = {"sin": [odd, even, -odd, -even], "cos": [even, -odd, -even, odd], "sinh": [odd, even] * 2}.get(name)
        if name == "exp":
            cycle = [odd + even if c == 0 or x.over_pi is not None else acb(c).exp()] * 4
        cycle = cycle or [even, odd] * 2
        last = (abs(acb(cycle[0])) + abs(acb(cycle[1]))) * size.exp() / factorial(self.length)
        return self.taylor(small, lambda j: cycle[j % 4] / factorial(j), last) * self.constant(ONE, (-slope, ZERO))


Settle = Callable[[Node, Model], Model]

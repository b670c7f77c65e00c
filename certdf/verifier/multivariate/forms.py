"""Sums of rational multiples of products of Gammas, powers and atoms (spec/multivariate.md, Forms)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..kernel.ring import ONE, Fraction, Scalar, is_written
from . import costs
from .regions import Linear
from .terms import Space, is_integer
from .values import rising


class Gamma(NamedTuple):
    """Γ(Σ slopes[i]·x_i + a)/Γ(a), where a is the start at this position."""

    slopes: tuple[int, ...]
    start: int


class Atom(NamedTuple):
    """A function of the integer point that forms do not look into.

    Its `kind` is `sum`, `coefficient`, `sequence` or `term`. `bound` is the variable or letter that it binds,
    `arguments` has the image of each free variable of the body, and `indices` its bounds or its index.
    """

    kind: str
    body: Any
    bound: int | None
    arguments: tuple[tuple[int, Linear], ...]
    indices: tuple[Linear, ...]


class Monomial(NamedTuple):
    """The product of its factors, each to its exponent, and of b^(x_i) for the base b at each position of `bases`."""

    factors: frozenset[tuple[Gamma | Atom, int]]
    bases: tuple[int, ...]


Form = dict[Monomial, Fraction]


class Algebra:
    """Equal bases, and starts that differ by an integer, share a position. Missing one of these only loses proofs."""

    def __init__(self, space: Space) -> None:
        self.space, self.ring = space, space.ring
        self.bases: list[Fraction] = [self.ring.lift(1)]
        self.starts: list[Scalar] = [ONE]
        self.products: dict[tuple[int, int], int] = {}
        self.one = Monomial(frozenset(), (0,) * len(space.names))

    def base(self, value: Fraction) -> int:
        for position, known in enumerate(self.bases):
            if not is_written(value - known):
                return position
        self.bases.append(value)
        return len(self.bases) - 1

    def start(self, value: Scalar) -> tuple[int, int]:
        """The position of a start, and the integer by which the value exceeds it."""
        for position, known in enumerate(self.starts):
            if is_integer(gap := (self.ring.lift(value) - known).scalar()):
                return position, int(gap.p)
        self.starts.append(value)
        return len(self.starts) - 1, 0

    def constant(self, value: Scalar) -> Form:
        return {self.one: self.ring.lift(value)} if is_written(value) else {}

    def factor(self, factor: Gamma | Atom, exponent: int = 1) -> Form:
        return {self.one._replace(factors=frozenset([(factor, exponent)])): self.ring.lift(1)}

    def gamma(self, form: Linear, start: Scalar, exponent: int) -> Form:
        """A power of Γ(form + start), over the Γ of the listed start. By Γ(u + 1) = uΓ(u), its offset becomes 0."""
        position, excess = self.start(start)
        moving, steps = form.moved(-form.offset), form.offset + excess
        first = self.space.fraction(moving) + self.starts[position]
        costs.rising(self.ring, first.numerator, abs(steps))
        ratio = rising(self.ring, first.scalar(), steps)
        weight = self.ring.power(ratio, exponent)
        if moving.is_constant():
            return self.constant(weight)
        return self.scaled(self.factor(Gamma(moving.slopes, position), exponent), weight)

    def exponential(self, base: Fraction, exponent: Linear) -> Form:
        bases = tuple(self.base(base**slope) if slope else 0 for slope in exponent.slopes)
        return {self.one._replace(bases=bases): base**exponent.offset}

    def collected(self, pairs: Iterable[tuple[Monomial, tuple[Scalar, Scalar]]]) -> Form:
        """The sum of the monomials, each times the product of its pair."""
        groups: dict[Monomial, list[tuple[Scalar, Scalar]]] = {}
        for monomial, factors in pairs:
            groups.setdefault(monomial, []).append(factors)
        totals = ((monomial, self.ring.combine(group)) for monomial, group in groups.items())
        return {monomial: total for monomial, total in totals if is_written(total)}

    def total(self, forms: Iterable[Form]) -> Form:
        return self.collected((monomial, (weight, ONE)) for form in forms for monomial, weight in form.items())

    def scaled(self, form: Form, factor: Scalar) -> Form:
        return self.collected((monomial, (weight, factor)) for monomial, weight in form.items())

    def times(self, left: Form, right: Form) -> Form:
        costs.products(self.space.budget, len(left) * len(right))
        return self.collected((self.joined(a, b), (left[a], right[b])) for a in left for b in right)

    def product(self, forms: Iterable[Form]) -> Form:
        result = self.constant(ONE)
        for form in forms:
            result = self.times(result, form)
        return result

    def power(self, form: Form, exponent: int) -> Form:
        """For an exponent that is not negative."""
        if exponent < 2:
            return form if exponent else self.constant(ONE)
        half = self.power(form, exponent // 2)
        square = self.times(half, half)
        return self.times(square, form) if exponent % 2 else square

    def joined(self, left: Monomial, right: Monomial) -> Monomial:
        exponents = Counter(dict(left.factors))
        exponents.update(dict(right.factors))
        bases = tuple(map(self.product_of_bases, left.bases, right.bases))
        return Monomial(frozenset(pair for pair in exponents.items() if pair[1]), bases)

    def product_of_bases(self, left: int, right: int) -> int:
        if (left, right) not in self.products:
            self.products[left, right] = self.base(self.bases[left] * self.bases[right])
        return self.products[left, right]

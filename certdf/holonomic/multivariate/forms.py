"""Sums of rational multiples of products of Gammas, powers and atoms (spec/multivariate.md, Forms)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from certdf import limits
from certdf.algebra.folds import binary_power
from certdf.algebra.operators import rising
from certdf.algebra.ratio import ONE, Ratio, context
from certdf.holonomic.expressions.linear_forms import Linear, Substitution, variable_name, variables_in
from certdf.holonomic.expressions.multivariate_terms import Coefficient, Member, Sum

PRODUCTS = limits.Limit("the number of different products in a term that is multiplied out", 2000)

Atom = Sum | Coefficient | Member


class Gamma(NamedTuple):
    """Gamma(moving + start)/Gamma(start)."""

    moving: Linear
    start: Ratio


class Monomial(NamedTuple):
    """The number and the exponent of each factor, and for some variables the number of the base that each raises."""

    factors: tuple[tuple[int, int], ...] = ()
    bases: tuple[tuple[int, int], ...] = ()


Form = dict[Monomial, Ratio]
UNIT = Monomial()


def substituted_ratio(value: Ratio, images: Mapping[int, Ratio]) -> Ratio:
    """With the images for these variables, all at once."""
    used = {variable_name(i): images[i] for i in variables_in(value) if i in images}
    if not used:
        return value
    if not all(image.den.is_one() for image in used.values()):
        for name in used:
            value = value.substitute(Ratio.symbol(f"{name}_"), name)
        for name, image in used.items():
            value = value.substitute(image, f"{name}_")
        return value
    ring = value.num.context()
    if any(image.num.context() is not ring for image in used.values()):
        ring = context([*ring.names(), *(name for image in used.values() for name in image.names())])
        value = value.lifted(ring)
    row = [
        used[name].lifted(ring).num if name in used else x for name, x in zip(ring.names(), ring.gens(), strict=True)
    ]
    return Ratio.reduced(value.num.compose(*row), value.den.compose(*row))


def two_sided_rising(start: Ratio, count: int) -> Ratio:
    limits.SHIFT.check(count)
    return rising(start, count) if count >= 0 else rising(start + count, -count).inverse()


class Algebra:
    """Numbers the factors and bases in the order in which it meets them. All values share one ring, for speed."""

    def __init__(self, names: Iterable[str]) -> None:
        self._ring = context(names)
        self.one = ONE.lifted(self._ring)
        self.factors: list[Gamma | Atom] = []
        self.bases, self._starts = [self.one], [self.one]
        self._numbers: dict[Gamma | Atom, int] = {}
        self._products: dict[tuple[int, int], int] = {}
        self._ratios: dict[Linear, Ratio] = {}
        self._gammas: dict[tuple[Linear, int, int], Form] = {}

    def lifted(self, value: Ratio) -> Ratio:
        return value if value.num.context() is self._ring else value + (self.one - self.one)

    def ratio(self, form: Linear) -> Ratio:
        if form not in self._ratios:
            self._ratios[form] = self.lifted(form.ratio())
        return self._ratios[form]

    def at(self, value: Ratio, substitution: Substitution) -> Ratio:
        return substituted_ratio(self.lifted(value), {i: self.ratio(image) for i, image in substitution.items()})

    def constant(self, value: Ratio) -> Form:
        return {UNIT: self.lifted(value)} if value else {}

    def factor(self, factor: Gamma | Atom, exponent: int = 1) -> Form:
        if factor not in self._numbers:
            self._numbers[factor] = len(self.factors)
            self.factors.append(factor)
        return {Monomial(((self._numbers[factor], exponent),)): self.one}

    def gammas(self, monomial: Monomial) -> Iterator[tuple[Gamma, int]]:
        return ((factor, e) for i, e in monomial.factors if isinstance(factor := self.factors[i], Gamma))

    def atoms(self, monomial: Monomial) -> Iterator[tuple[Atom, int]]:
        return ((factor, e) for i, e in monomial.factors if not isinstance(factor := self.factors[i], Gamma))

    def gamma(self, form: Linear, start: Ratio, exponent: int) -> Form:
        """A power of Gamma(form + start), over Gamma at the first start met that differs from it by an integer."""
        position = 0
        if start is not ONE:
            if all((start - known).integer() is None for known in self._starts):
                self._starts.append(self.lifted(start))
            position, gap = next((i, g) for i, s in enumerate(self._starts) if (g := (start - s).integer()) is not None)
            form = form.plus(gap)
        if (key := (form, position, exponent)) not in self._gammas:
            start = self._starts[position]
            weight = two_sided_rising(self.ratio(form.moving) + start, form.offset) ** exponent
            moving = self.factor(Gamma(form.moving, start), exponent) if form.slopes else {UNIT: self.one}
            self._gammas[key] = scaled(moving, weight)
        return self._gammas[key]

    def exponential(self, base: Ratio, exponent: Linear) -> Form:
        base = self.lifted(base)
        numbers = ((position, self._base(base**slope)) for position, slope in exponent.entries())
        return {Monomial((), tuple(pair for pair in numbers if pair[1])): base**exponent.offset}

    def _base(self, value: Ratio) -> int:
        if value not in self.bases:
            self.bases.append(value)
        return self.bases.index(value)

    def times(self, left: Form, right: Form) -> Form:
        PRODUCTS.check(len(left) * len(right) // 20)
        return collected((self._joined(a, b), x * y) for a, x in left.items() for b, y in right.items())

    def product(self, forms: Iterable[Form]) -> Form:
        result = {UNIT: self.one}
        for form in forms:
            result = self.times(result, form)
        return result

    def power(self, form: Form, exponent: int) -> Form:
        limits.DEGREE.check(exponent)
        return binary_power(self.times, {UNIT: self.one}, form, exponent)

    def _joined(self, left: Monomial, right: Monomial) -> Monomial:
        if UNIT in (left, right):
            return right if left == UNIT else left
        exponents, bases = dict(left.factors), dict(left.bases)
        for number, exponent in right.factors:
            exponents[number] = exponents.get(number, 0) + exponent
        for position, number in right.bases:
            if (pair := (bases.get(position, 0), number)) not in self._products:
                self._products[pair] = self._base(self.bases[pair[0]] * self.bases[number])
            bases[position] = self._products[pair]
        return Monomial(*(tuple(sorted(item for item in row.items() if item[1])) for row in (exponents, bases)))


def collected(pairs: Iterable[tuple[Monomial, Ratio]]) -> Form:
    result: Form = {}
    for monomial, weight in pairs:
        result[monomial] = result[monomial] + weight if monomial in result else weight
    PRODUCTS.check(len(result))
    return {monomial: weight for monomial, weight in result.items() if weight}


def added(forms: Iterable[Form]) -> Form:
    return collected(pair for form in forms for pair in form.items())


def scaled(form: Form, factor: Ratio | int) -> Form:
    return {monomial: weight * factor for monomial, weight in form.items()} if factor else {}

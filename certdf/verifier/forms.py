"""Generators, their images and relations, and the threshold (spec/exact.md, Forms)."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import prod

from flint import fmpz, fmpz_mpoly

from .limits import Budget, require
from .ring import ONE, ZERO, Fraction, Ring, Scalar

Operator = list[Fraction]


class Forms(Ring):
    def __init__(self, budget: Budget, generators: int, parameters: int) -> None:
        super().__init__(budget, generators, parameters)
        self.threshold = 0
        self.unused = generators
        self.images: dict[int, Fraction] = {self.position: self.lift(1)}
        self.relations: dict[int, fmpz_mpoly] = {}

    def raise_threshold(self, *bounds: int) -> None:
        self.threshold = max([self.threshold, *bounds])

    def raise_past(self, polynomial: Fraction) -> None:
        self.raise_threshold(*[root + 1 for root in polynomial.integer_roots])

    def generators(self, count: int) -> list[Fraction]:
        require(count <= self.unused, "more generators are needed than the certificate declares")
        self.unused -= count
        return [Fraction(self, self.symbols[self.unused + i]) for i in reversed(range(count))]

    def define(self, generator: Fraction, image: Fraction, relation: Fraction | None = None) -> Fraction:
        position = generator.numerator.degrees().index(1)
        self.images[position] = self.keep(image)
        if relation is not None:
            self.relations[position] = relation.numerator
        return generator

    def solve(self, coefficients: Sequence[Scalar], known: Sequence[Scalar], right: Scalar = ZERO) -> Scalar:
        """The x for which the coefficients, applied to the known values followed by x, give `right`."""
        pairs = [(-c, value) for c, value in zip(coefficients[:-1], known, strict=True)]
        return self.divide(self.dot([*pairs, (right, ONE)] if right else pairs), coefficients[-1])

    def window(self, operator: Operator, right: Scalar, slope: Scalar) -> Fraction:
        """The form of a solution, in new generators. The image of each is `slope` times the next value."""
        values = self.generators(len(operator) - 1)
        values.append(self.lift(self.solve(operator, values, right)))
        for generator, following in pairwise(values):
            self.define(generator, following * slope)
        return values[0]

    def shift_window(self, operator: Operator, right: Scalar) -> Fraction:
        """The form of a solution of a recurrence with this right side."""
        self.raise_past(operator[-1])
        return self.window(operator, right, ONE)

    def derivative(self, form: Fraction) -> Fraction:
        def chain_rule(polynomial: fmpz_mpoly) -> list[tuple[Scalar, Scalar]]:
            present = [i for i, degree in enumerate(polynomial.degrees()[: self.position + 1]) if degree > 0]
            present.sort(key=lambda i: len(self.images[i].denominator))  # Short denominators are cheap to add.
            return [(Fraction(self, polynomial.derivative(i)), self.images[i]) for i in present]

        above, below = Fraction(self, form.numerator), Fraction(self, form.denominator)
        rate = self.combine(chain_rule(form.denominator)) / below
        return self.combine([*chain_rule(form.numerator), (above, -rate)]) / below

    def shift(self, form: Fraction) -> Fraction:
        def substitute(polynomial: fmpz_mpoly) -> Fraction:
            groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpz]] = defaultdict(dict)
            for exponents, coefficient in Fraction(self, polynomial).at_line(1, 1).numerator.terms():
                groups[exponents[: self.position]][(0,) * self.position + exponents[self.position :]] = coefficient
            return self.combine((Fraction(self, self.context.from_dict(rest)), image(m)) for m, rest in groups.items())

        def image(monomial: tuple[int, ...]) -> Fraction:
            return prod((self.images[i] ** int(e) for i, e in enumerate(monomial) if e), start=self.lift(1))

        return substitute(form.numerator) / substitute(form.denominator)

    def annihilates(self, operator: Operator, summands: list[Fraction], kind: str) -> bool:
        """Whether the operator, applied to the sum of these forms, vanishes."""

        def applied(form: Fraction) -> Fraction:
            advanced = accumulate(operator[1:], lambda previous, _: self.keep(advance(previous)), initial=form)
            # With the largest denominator first, the long sum need not be multiplied again at each order.
            return self.combine(reversed(list(zip(operator, advanced, strict=True))))

        advance = self.shift if kind == "sequence" else self.derivative
        remainder = self.combine((applied(form), ONE) for form in summands).numerator
        for position, relation in sorted(self.relations.items()):
            degrees = list(relation.degrees())
            count = int(remainder.degrees()[position] - degrees[position] + 1)
            if count > 0:
                leading = relation // self.symbols[position] ** degrees[position]
                degrees[position] = 0  # Reducing never raises the degree in the relation's own generator.
                self.afford(remainder, relation, count, degrees)
                remainder = remainder * leading**count % relation
        return remainder.is_zero()

"""Generators, their images and their relations (spec/exact.md, Forms and Vanishing)."""

from collections import defaultdict
from itertools import pairwise
from math import prod

from flint import fmpz, fmpz_mpoly

from .domains import where_nonzero
from .forms import Form, combination
from .metered_ring import MeteredRing
from .ring import Fraction, Operator, Scalar
from .stops import require


class Generators:
    """An image is the form of a generator's derivative or shift. A relation is a polynomial that stands for 0."""

    def __init__(self, ring: MeteredRing) -> None:
        self.ring, self.unused = ring, ring.position
        self.images: dict[int, Form] = {}
        self.relations: dict[int, fmpz_mpoly] = {}

    def new(self, count: int) -> list[Fraction]:
        require(count <= self.unused, "more generators are needed than the certificate declares")
        self.unused -= count
        return [Fraction(self.ring, self.ring.symbols[self.unused + i]) for i in reversed(range(count))]

    def define(self, generator: Fraction, image: Form, relation: Fraction | None = None) -> Form:
        """The form of a new generator, which the caller has shown to be defined on the domain of its image."""
        position = generator.numerator.degrees().index(1)
        self.ring.keep(image.fraction)
        self.images[position] = image
        if relation is not None:
            self.relations[position] = relation.numerator
        return Form(generator, image.domain)

    def window(self, operator: Operator, right: Form, slope: Scalar) -> Form:
        """The form of a solution x_0 of Σ p_j x_j = right, where the image of x_j is slope·x_(j+1).

        The x_j below the order are new generators, and the last one is solved for. p_r is not 0 on the domain.
        """
        values = self.new(len(operator) - 1)
        values.append(self.ring.lift(self.ring.solve(operator, values, right.fraction)))
        for generator, following in pairwise(values):
            self.define(generator, Form(following * slope, right.domain))
        return Form(values[0], right.domain)

    def recurrence_window(self, operator: Operator, right: Form) -> Form:
        """The form of a sequence that is defined, and satisfies this recurrence, on the domain of the right side."""
        return self.window(operator, right.within(where_nonzero(operator[-1])), 1)

    def derivative(self, form: Form) -> Form:
        """By the chain rule, and (a/b)' = (a' − a·b'/b)/b."""
        ring, fraction = self.ring, form.fraction
        above, below = Fraction(ring, fraction.numerator), Fraction(ring, fraction.denominator)
        rate = ring.combine(self.chain_rule(fraction.denominator)) / below
        return Form(ring.combine([*self.chain_rule(fraction.numerator), (above, -rate)]) / below)

    def chain_rule(self, polynomial: fmpz_mpoly) -> list[tuple[Scalar, Scalar]]:
        """Each partial derivative, with the derivative of its symbol."""
        ring = self.ring
        slopes = {i: self.images[i].fraction for i in self.present(polynomial)} | {ring.position: ring.lift(1)}
        # Short denominators are cheap to add.
        order = sorted(slopes, key=lambda i: len(slopes[i].denominator))
        return [(Fraction(ring, polynomial.derivative(i)), slopes[i]) for i in order]

    def shift(self, form: Form) -> Form:
        """The form at n + 1, which is in the domain. Its denominator is the old one there, times those of images."""
        above, below = form.fraction.numerator, form.fraction.denominator
        domain = form.domain
        for i in self.present(above) + self.present(below):
            domain &= self.images[i].domain
        return Form(self.shifted(above) / self.shifted(below), domain)

    def shift_by(self, form: Form, count: int) -> Form:
        for _ in range(count):
            form = self.shift(form)
        return form

    def shifted(self, polynomial: fmpz_mpoly) -> Fraction:
        """With n + 1 for n, and its image for each generator."""
        ring, count = self.ring, self.ring.position
        by_monomial: dict[tuple[int, ...], dict[tuple[int, ...], fmpz]] = defaultdict(dict)
        for exponents, coefficient in Fraction(ring, polynomial).at_line(1, 1).numerator.terms():
            by_monomial[exponents[:count]][(0,) * count + exponents[count:]] = coefficient
        return ring.combine(
            (Fraction(ring, ring.context.from_dict(cofactor)), self.image_of(monomial))
            for monomial, cofactor in by_monomial.items()
        )

    def image_of(self, monomial: tuple[int, ...]) -> Fraction:
        return prod((self.images[i].fraction ** int(e) for i, e in enumerate(monomial) if e), start=self.ring.lift(1))

    def present(self, polynomial: fmpz_mpoly) -> list[int]:
        return [i for i, degree in enumerate(polynomial.degrees()[: self.ring.position]) if degree > 0]

    def applied(self, operator: Operator, form: Form, kind: str) -> Form:
        """The form of the operator's image of a sequence or a series."""
        advance = self.shift if kind == "sequence" else self.derivative
        advanced = [form]
        for _ in operator[1:]:
            advanced.append(advance(advanced[-1]))
            self.ring.keep(advanced[-1].fraction)
        # With the largest denominator first, the long sum need not be multiplied again at each order.
        return combination(self.ring, reversed(list(zip(operator, advanced, strict=True))))

    def vanishes(self, form: Form) -> bool:
        """If so, the form stands for 0: each relation stands for 0, and its leading coefficient does not."""
        remainder = form.fraction.numerator
        for position, relation in sorted(self.relations.items()):
            remainder = self.ring.pseudo_remainder(remainder, relation, position)
        return remainder.is_zero() if self.ring.field is None else self.ring.field.reduces_to_zero(remainder)

"""Polynomials in generators over K(t), on which d/dz or the shift acts (spec/exact.md, Forms).

Where the verifier keeps one fraction, the engine keeps coordinates in a basis of monomials, since it has to
find relations and not only check them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain

from certdf import limits
from certdf.algebra.folds import binary_power
from certdf.algebra.linear import first_relation
from certdf.algebra.operators import Operator
from certdf.algebra.orbits import Orbits
from certdf.algebra.polynomials import Polynomials
from certdf.algebra.ratio import ONE, Operand, Ratio

Monomial = tuple[tuple[int, int], ...]  # (generator, exponent), by rising generator
Form = dict[Monomial, Ratio]


def scalar(value: Operand) -> Form:
    return {(): Ratio.of(value)} if value else {}


def generator(number: int, exponent: int = 1) -> Form:
    return {((number, exponent),): ONE}


def combine(terms: Iterable[tuple[Operand, Form]]) -> Form:
    """The sum of factor * form."""
    result: Form = {}
    for factor, form in terms:
        for monomial, coefficient in form.items() if factor else ():
            term = coefficient * factor
            result[monomial] = result[monomial] + term if monomial in result else term
        limits.DIMENSION.check(len(result))
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def scale(form: Form, factor: Operand) -> Form:
    return combine([(factor, form)])


def as_ratio(form: Form) -> Ratio | None:
    """The form as a rational function, if it has no generator."""
    return None if any(form) else form.get((), Ratio.of(0))


class Algebra:
    """Generators with their images, and for the algebraic ones a monic relation."""

    def __init__(self) -> None:
        self.images: list[Form] = []
        self._relations: dict[int, tuple[int, Form]] = {}
        self._reduced: dict[Monomial, Form] = {}
        self._monomial_images: dict[Monomial, Form] = {}

    def new_generators(self, count: int) -> range:
        limits.DIMENSION.check(2 * (len(self.images) + count))
        self.images += [{} for _ in range(count)]
        return range(len(self.images) - count, len(self.images))

    def relate(self, number: int, degree: int, value: Form) -> None:
        """Declare that generator^degree = value."""
        self._relations[number] = degree, value

    def is_algebraic(self, form: Form) -> bool:
        return not any(map(self._transcendental_part, form))

    def multiply(self, left: Form, right: Form) -> Form:
        limits.DIMENSION.check(len(left) * len(right) // 100)
        pairs = ((a * b, _merge(m, n)) for m, a in left.items() for n, b in right.items())
        return combine((coefficient, self._reduce(monomial)) for coefficient, monomial in pairs)

    def power(self, base: Form, exponent: int) -> Form:
        if (plain := as_ratio(base)) is not None:
            return scalar(plain**exponent)
        if len(base) > 1 and not self._relations:
            limits.DIMENSION.check(exponent + 1)
        return binary_power(self.multiply, scalar(1), base, exponent)

    def evaluate(self, polynomial: Ratio, point: Form) -> Form:
        if (plain := as_ratio(point)) is not None:
            return scalar(polynomial.substitute(plain))
        result: Form = {}
        for coefficient in reversed(polynomial.coefficients()):
            result = combine([(1, self.multiply(result, point)), (coefficient, scalar(1))])
        return result

    def inverse(self, form: Form) -> Form | None:
        """The inverse of an algebraic unit times first-order generators; None for any other form."""
        parts = {self._transcendental_part(monomial) for monomial in form}
        if len(parts) != 1 or not all(self._is_first_order(number) for part in parts for number, _ in part):
            return None
        reciprocal = {tuple((number, -exponent) for number, exponent in parts.pop()): ONE}
        algebraic = self._algebraic_inverse(self.multiply(form, reciprocal))
        return None if algebraic is None else self.multiply(algebraic, reciprocal)

    def derivative(self, form: Form) -> Form:
        return combine(
            chain(
                ((coefficient.derivative(), {monomial: ONE}) for monomial, coefficient in form.items()),
                ((coefficient, self._monomial_derivative(monomial)) for monomial, coefficient in form.items()),
            )
        )

    def shift(self, form: Form) -> Form:
        return combine(
            (coefficient.shifted(1), self._monomial_shift(monomial)) for monomial, coefficient in form.items()
        )

    def annihilator(self, form: Form, shifts: bool) -> Operator | None:
        """The least operator that makes the form vanish, if its order is within the limit."""
        known = [form, *self.images, *(value for _, value in self._relations.values())]
        ring = Polynomials(coefficient for part in known for coefficient in part.values())
        if ring.has_relations:
            advance = self.shift if shifts else self.derivative
            images: Iterator[Form] = accumulate(range(limits.ORDER.most), lambda last, _: advance(last), initial=form)
            return first_relation(images)
        orbits = Orbits(ring, self._monomial_shift if shifts else self._monomial_derivative, shifts)
        return orbits.annihilator(self._independent_summands(form), limits.ORDER.most)

    def _independent_summands(self, form: Form) -> list[Form]:
        """The parts of the form that reach disjoint sets of generators, or else the whole form."""
        windows = {number: self._window_of(number) for monomial in form for number, _ in monomial}
        summands: dict[frozenset[int], Form] = defaultdict(dict)
        for monomial, coefficient in form.items():
            if any(exponent < 0 or not windows[number] for number, exponent in monomial):
                return [form]
            summands[frozenset().union(*(windows[number] for number, _ in monomial))][monomial] = coefficient
        return list(summands.values()) if sum(map(len, summands)) == len(set().union(*summands)) else [form]

    def _window_of(self, number: int) -> list[int]:
        """The generators that this one reaches, or none unless they all have linear images and no relation."""
        reached = [number]
        for current in reached:
            for monomial in self.images[current]:
                if current in self._relations or len(monomial) != 1 or monomial[0][1] != 1:
                    return []
                if monomial[0][0] not in reached:
                    reached.append(monomial[0][0])
        return reached

    def _monomial_derivative(self, monomial: Monomial) -> Form:
        if monomial not in self._monomial_images:
            self._monomial_images[monomial] = combine(
                (exponent, self.multiply({_merge(monomial, ((number, -1),)): ONE}, self.images[number]))
                for number, exponent in monomial
            )
        return self._monomial_images[monomial]

    def _monomial_shift(self, monomial: Monomial) -> Form:
        if monomial not in self._monomial_images:
            result = scalar(1)
            for number, exponent in monomial:
                image = self.images[number]
                if exponent < 0:
                    image = {((number, -1),): image[((number, 1),)].inverse()}
                result = self.multiply(result, self.power(image, abs(exponent)))
            self._monomial_images[monomial] = result
        return self._monomial_images[monomial]

    def _transcendental_part(self, monomial: Monomial) -> Monomial:
        return tuple(pair for pair in monomial if pair[0] not in self._relations)

    def _is_first_order(self, number: int) -> bool:
        return all(self._transcendental_part(monomial) == ((number, 1),) for monomial in self.images[number])

    def _reduce(self, monomial: Monomial) -> Form:
        for number, exponent in reversed(monomial):
            if number in self._relations and exponent >= self._relations[number][0]:
                if monomial not in self._reduced:
                    degree, value = self._relations[number]
                    self._reduced[monomial] = self.multiply({_merge(monomial, ((number, -degree),)): ONE}, value)
                return self._reduced[monomial]
        return {monomial: ONE}

    def _algebraic_inverse(self, form: Form) -> Form | None:
        """Solve form * x = 1 on the monomials that the form's own generate."""
        basis: list[Monomial] = [()]

        def multiples() -> Iterator[Form]:
            for monomial in basis:
                product = self.multiply(form, {monomial: ONE})
                basis.extend(found for found in product if found not in basis)
                yield product
            yield scalar(1)

        relation = first_relation(multiples())
        if relation is None or len(relation) <= len(basis):
            return None
        return combine((-c / relation[-1], {monomial: ONE}) for c, monomial in zip(relation, basis, strict=False))


def _merge(left: Monomial, right: Monomial) -> Monomial:
    if not left or not right:
        return left or right
    exponents = dict(left)
    for number, exponent in right:
        exponents[number] = exponents.get(number, 0) + exponent
    return tuple(sorted(pair for pair in exponents.items() if pair[1]))

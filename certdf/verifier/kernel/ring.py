"""Fractions of polynomials over Z in the generators, the variable and the parameters (spec/exact.md, Forms)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from .integers import integer_roots
from .stops import require

# An element of K. One that is free of parameters is usually a plain rational, which is much faster.
Scalar: TypeAlias = "fmpq | Fraction"

# The coefficients p_0, ..., p_r, each in K[n] or K[z].
Operator: TypeAlias = "list[Fraction]"

ZERO, ONE = fmpq(0), fmpq(1)

# Shorter polynomials, and those of a lower degree in the variable, are multiplied as they are.
SPLIT_FROM = 40


class Part(NamedTuple):
    """A scalar times a polynomial over Z in the variable."""

    scalar: Scalar
    polynomial: fmpz_poly


class Fraction:
    """A quotient of two polynomials of a ring. It is true when it is not zero."""

    def __init__(self, ring: Ring, numerator: fmpz_mpoly, denominator: fmpz_mpoly | None = None) -> None:
        self.ring, self.numerator = ring, numerator
        self.denominator = ring.one if denominator is None else denominator

    # The numerator and denominator that a certificate gave, if relations have changed them since.
    written: tuple[fmpz_mpoly, fmpz_mpoly] | None = None

    def __bool__(self) -> bool:
        field = self.ring.field
        return not self.numerator.is_zero() if field is None else field.is_nonzero(self.numerator)

    def __eq__(self, other: object) -> bool:
        return not self - other

    def __add__(self, other: Scalar) -> Fraction:
        return self.ring.combine([(self, 1), (other, 1)])

    def __sub__(self, other: Scalar) -> Fraction:
        return self.ring.combine([(self, 1), (other, -1)])

    def __rsub__(self, other: Scalar) -> Fraction:
        return -self + other

    def __neg__(self) -> Fraction:
        return Fraction(self.ring, -self.numerator, self.denominator)

    def __mul__(self, other: Scalar) -> Fraction:
        return self.ring.combine([(self, other)])

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Scalar) -> Fraction:
        other = self.ring.lift(other)
        require(other, "a denominator is zero")
        return self * Fraction(self.ring, other.denominator, other.numerator)

    def __rtruediv__(self, other: Scalar) -> Fraction:
        return self.ring.lift(other) / self

    def __pow__(self, exponent: int) -> Fraction:
        ring, count = self.ring, abs(exponent)
        if count > 1 and self.has_constant():  # Each product is reduced by the relations.
            half = self ** (count // 2)
            power = half * half * (self if count % 2 else ONE)
        else:
            power = Fraction(ring, ring.raised(self.numerator, count), ring.raised(self.denominator, count))
        return power if exponent >= 0 else ring.lift(1) / power

    def scalar(self) -> Scalar:
        """The same element, as a plain rational if it is one."""
        if self.numerator.is_constant() and self.denominator.is_constant():
            return fmpq(self.numerator.leading_coefficient(), self.denominator.leading_coefficient())
        return self

    def has_generator(self) -> bool:
        degrees = (degree for p in (self.numerator, self.denominator) for degree in p.degrees()[: self.ring.position])
        return any(degree > 0 for degree in degrees)

    def has_constant(self) -> bool:
        field = self.ring.field
        return field is not None and any(map(field.has_constant, (self.numerator, self.denominator)))

    def at_line(self, step: int, offset: int) -> Fraction:
        """The fraction with step·n + offset for the variable n. Its denominator must be free of n."""
        ring = self.ring
        if (step, offset) == (1, 0) or self.numerator.degrees()[ring.position] <= 0:
            return self
        line = step * ring.symbols[ring.position] + offset
        return Fraction(ring, ring.substituted(self.numerator, line), self.denominator)

    # The rest is for elements of K[n] and K[z].

    @cached_property
    def parts(self) -> list[Part]:
        """The polynomial as a sum of parts, whose scalars are linearly independent over Q or have constants."""
        ring = self.ring
        by_monomial: dict[tuple[int, ...], dict[int, fmpz]] = defaultdict(dict)
        for exponents, coefficient in self.numerator.project_to_context(ring.plain).terms():
            by_monomial[exponents[1:]][int(exponents[0])] = coefficient
        parts = []
        for exponents, terms in by_monomial.items():
            monomial = ring.context.term(1, (0,) * (ring.position + 1) + exponents)
            parts.append(Part(Fraction(ring, monomial, self.denominator).scalar(), ring.dense(terms)))
        return parts

    @cached_property
    def coefficients(self) -> dict[int, Scalar]:
        """The non-zero coefficients, by rising degree."""
        monomials = self.numerator.project_to_context(self.ring.plain).monoms()
        degrees = sorted({int(exponents[0]) for exponents in monomials})
        found = {j: self.ring.dot([(scalar, fmpq(part[j])) for scalar, part in self.parts]) for j in degrees}
        return {j: coefficient for j, coefficient in found.items() if coefficient}

    def at(self, n: int) -> Scalar:
        return self.ring.dot([(scalar, self.ring.value(part, n)) for scalar, part in self.parts])

    def compose(self, inner: Fraction) -> Fraction:
        if inner.numerator == self.ring.variable.numerator and inner.denominator.is_one():
            return self
        return self.ring.combine((c, inner**j) for j, c in self.coefficients.items())

    @cached_property
    def integer_roots(self) -> list[int]:
        """The integers at which this non-zero polynomial is the zero of K (spec/exact.md, Integer roots)."""
        if self.has_constant():
            return self.ring.field.integer_roots(self)
        return integer_roots(self.ring.common_divisor([part.polynomial for part in self.parts]))


class Ring:
    """The symbols are the generators from last to first, the variable at `position`, any constants from last to first,
    and the parameters. So in lexicographic order a relation's leading monomial has the highest power of its own symbol.
    """

    # The relations of the constants and their test for 0, if there are constants (spec/constants.md).
    field: Any = None

    def __init__(self, generators: int, parameters: int) -> None:
        self.position = generators
        self.context = fmpz_mpoly_ctx.get(("x", generators + 1 + parameters), "lex")
        # Without the generators, reading the terms of a polynomial is many times faster.
        self.plain = fmpz_mpoly_ctx.get(self.context.names()[generators:], "lex")
        self.symbols, self.one = self.context.gens(), self.context.constant(1)
        self.variable = Fraction(self, self.symbols[generators])

    def lift(self, value: Scalar) -> Fraction:
        if isinstance(value, Fraction):
            return value
        return Fraction(self, self.context.constant(value.numerator), self.context.constant(value.denominator))

    def combine(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> Fraction:
        """The sum of the products of the pairs, over their least common denominator."""
        numerator, denominator = self.context.constant(0), self.one
        for a, b in ((self.lift(a), self.lift(b)) for a, b in pairs if is_written(a) and is_written(b)):
            only_old, only_new = self.cancel(denominator, self.times(a.denominator, b.denominator))
            summand = self.times(self.times(a.numerator, only_old), b.numerator)
            numerator = self.plus(self.times(numerator, only_new), summand)
            denominator = self.times(denominator, only_new)
        if self.field is not None:
            numerator, denominator = self.field.normal(*self.cancel(numerator, denominator))
        return Fraction(self, *self.cancel(numerator, denominator))

    def dot(self, pairs: list[tuple[Scalar, Scalar]]) -> Scalar:
        """`combine` for scalars."""
        total = ZERO
        for a, b in pairs:
            if isinstance(a, Fraction) or isinstance(b, Fraction):
                return self.combine(pairs).scalar()
            total = self.plus_product(total, a, b)
        return total

    def divide(self, a: Scalar, b: Scalar) -> Scalar:
        return (self.lift(a) / b).scalar() if isinstance(b, Fraction) else self.dot([(a, 1 / b)])

    def power(self, base: Scalar, exponent: int) -> Scalar:
        return (self.lift(base) ** exponent).scalar()

    def solve(self, coefficients: list[Scalar], known: list[Scalar], right: Scalar = ZERO) -> Scalar:
        """The x for which the coefficients, applied to the known values followed by x, give `right`."""
        pairs = [(-c, value) for c, value in zip(coefficients[:-1], known, strict=True)]
        return self.divide(self.dot([*pairs, (right, ONE)] if right else pairs), coefficients[-1])

    def rising(self, start: Scalar, count: int) -> Scalar:
        """The product start·(start + 1)···(start + count - 1)."""
        if isinstance(start, fmpq) and start.q == 1:
            return fmpq(start.p.rising(count))
        product = ONE
        for i in range(count):
            product = self.dot([(product, start + i)])
        return product

    def binomial(self, top: Scalar, length: int) -> Scalar:
        """top·(top - 1)···(top - length + 1)/length!, and 0 for a negative length."""
        return self.divide(self.rising(top - length + 1, length), self.rising(ONE, length)) if length >= 0 else ZERO

    # Each call of FLINT that can be costly has a method of its own, so that its cost can be counted elsewhere.

    def plus_product(self, total: fmpq, a: fmpq, b: fmpq) -> fmpq:
        return total + a * b

    def plus(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        return a + b

    def times(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        if a.is_one() or b.is_one():
            return b if a.is_one() else a
        return self.product(a, b)

    def product(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        return split_product(a, b, self.symbols[: self.position])

    def raised(self, a: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
        return a**exponent

    def cancel(self, a: fmpz_mpoly, b: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """Divide out a common factor. No rule needs it to be the greatest."""
        if a.is_one() or b.is_one():
            return a, b
        common = self.common_factor(a, b)
        return (a, b) if common.is_one() else (a / common, b / common)

    def common_factor(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """With the sign that makes the first coefficient of b positive."""
        return a.gcd(b) if b.leading_coefficient() > 0 else -a.gcd(b)

    def substituted(self, a: fmpz_mpoly, image: fmpz_mpoly) -> fmpz_mpoly:
        """With the image in place of the variable."""
        return a.compose(*self.symbols[: self.position], image, *self.symbols[self.position + 1 :])

    def pseudo_remainder(self, a: fmpz_mpoly, relation: fmpz_mpoly, position: int) -> fmpz_mpoly:
        """A power of the relation's leading coefficient in this symbol, times a, less a multiple of the relation."""
        degree = relation.degrees()[position]
        steps = int(a.degrees()[position] - degree + 1)
        if steps <= 0:
            return a
        leading = relation // self.symbols[position] ** degree
        return a * leading**steps % relation

    def remainder(self, a: fmpz_mpoly, relation: fmpz_mpoly, position: int) -> fmpz_mpoly:
        """a less a multiple of the relation for the symbol at this position."""
        return a % relation

    def dense(self, terms: dict[int, fmpz]) -> fmpz_poly:
        polynomial = fmpz_poly()
        for degree, coefficient in terms.items():
            polynomial[degree] = coefficient
        return polynomial

    def value(self, polynomial: fmpz_poly, n: int) -> fmpq:
        return fmpq(polynomial(n))

    def common_divisor(self, polynomials: list[fmpz_poly]) -> fmpz_poly:
        common = fmpz_poly()
        for polynomial in polynomials:
            common = common.gcd(polynomial)
        return common


def is_written(value: Scalar) -> bool:
    """False only for 0. It saves work, and never asks for an enclosure."""
    return not value.numerator.is_zero() if isinstance(value, Fraction) else bool(value)


def split_product(a: fmpz_mpoly, b: fmpz_mpoly, generators: tuple[fmpz_mpoly, ...]) -> fmpz_mpoly:
    """a·b. FLINT's fast product needs dense factors, so long ones are first split by their generators."""
    variable = len(generators)
    if min(len(a), len(b)) <= SPLIT_FROM or min(a.degrees()[variable], b.degrees()[variable]) <= SPLIT_FROM:
        return a * b
    for one, other in ((a, b), (b, a)):
        for generator, degree in zip(generators, one.degrees(), strict=False):
            if degree > 0:
                half = generator ** ((degree + 1) // 2)
                upper, lower = divmod(one, half)
                return split_product(upper, other, generators) * half + split_product(lower, other, generators)
    return a * b

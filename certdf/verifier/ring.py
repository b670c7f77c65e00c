"""Fractions of polynomials over Z in the generators, the variable and the parameters, within the budget."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import count
from math import comb, prod
from typing import Any, TypeAlias

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly, nmod_poly

from .limits import DEGREE, MEMORY, POLYNOMIAL, TERMS, WORK, Budget, require

# An element of K. One that is free of parameters is usually a plain rational, which is much faster.
Scalar: TypeAlias = "fmpq | Fraction"
ZERO, ONE = fmpq(0), fmpq(1)


class Fraction:
    """A quotient of two polynomials of a ring. It is true when it is not zero."""

    def __init__(self, ring: Ring, numerator: fmpz_mpoly, denominator: fmpz_mpoly | None = None) -> None:
        self.ring, self.numerator = ring, numerator
        self.denominator = ring.one if denominator is None else denominator

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        return not self - other

    def __add__(self, other: Scalar) -> Fraction:
        return self.ring.combine([(self, 1), (other, 1)])

    def __sub__(self, other: Scalar) -> Fraction:
        return self.ring.combine([(self, 1), (other, -1)])

    def __neg__(self) -> Fraction:
        return Fraction(self.ring, -self.numerator, self.denominator)

    def __mul__(self, other: Scalar) -> Fraction:
        return self.ring.combine([(self, other)])

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Scalar) -> Fraction:
        other = self.ring.lift(other)
        require(other, "a denominator is zero")
        return self * Fraction(self.ring, other.denominator, other.numerator)

    def __pow__(self, exponent: int) -> Fraction:
        for polynomial in (self.numerator, self.denominator):
            self.ring.afford(self.ring.one, polynomial, abs(exponent))
        power = Fraction(self.ring, self.numerator ** abs(exponent), self.denominator ** abs(exponent))
        return power if exponent >= 0 else self.ring.lift(1) / power

    def scalar(self) -> Scalar:
        """The same element, as a plain rational if it is one."""
        if self.numerator.is_constant() and self.denominator.is_constant():
            return fmpq(self.numerator.leading_coefficient(), self.denominator.leading_coefficient())
        return self

    def at_line(self, step: int, offset: int) -> Fraction:
        """The fraction with step·n + offset for the variable n. Its denominator must be free of n."""
        ring, degree = self.ring, int(self.numerator.degrees()[self.ring.position])
        if degree <= 0:
            return self
        images = list(ring.symbols)
        images[ring.position] = step * images[ring.position] + offset
        bits = ring.afford(self.numerator, images[ring.position], degree)
        ring.budget.arithmetic(bits, 0, len(self.numerator) * degree // 4)
        return Fraction(ring, self.numerator.compose(*images), self.denominator)

    # The rest is for elements of K[n] and K[z].

    @cached_property
    def parts(self) -> list[tuple[Scalar, fmpz_poly]]:
        """The polynomial as a sum of products of a scalar and a polynomial over Z. The scalars are independent."""
        ring = self.ring
        parts: dict[tuple[int, ...], fmpz_poly] = defaultdict(fmpz_poly)
        for exponents, coefficient in self.numerator.project_to_context(ring.plain).terms():
            # The highest degree of each part comes first.
            if not (part := parts[exponents[1:]]):
                ring.budget.spend(MEMORY, 64 * int(exponents[0]))
            part[int(exponents[0])] = coefficient
        monomials = [ring.context.term(1, (0,) * (ring.position + 1) + exponents) for exponents in parts]
        return list(zip([Fraction(ring, m, self.denominator).scalar() for m in monomials], parts.values(), strict=True))

    @cached_property
    def coefficients(self) -> dict[int, Scalar]:
        """The non-zero coefficients, by rising degree."""
        degrees = sorted({int(powers[0]) for powers in self.numerator.project_to_context(self.ring.plain).monoms()})
        return {j: self.ring.dot([(unit, fmpq(part[j])) for unit, part in self.parts]) for j in degrees}

    def at(self, n: int) -> Scalar:
        for _, part in self.parts:
            self.ring.budget.arithmetic(part.height_bits() + len(part) * n.bit_length(), 0, len(part))
        return self.ring.dot([(unit, fmpq(part(n))) for unit, part in self.parts])

    def compose(self, inner: Fraction) -> Fraction:
        if inner.numerator == self.ring.variable.numerator and inner.denominator.is_one():
            return self
        return self.ring.combine((c, inner**j) for j, c in self.coefficients.items())

    @cached_property
    def integer_roots(self) -> list[int]:
        """The integers at which this non-zero polynomial is the zero of K (spec/exact.md, Integer roots)."""
        common = fmpz_poly()
        for _, part in self.parts:
            self.ring.budget.arithmetic(part.height_bits() + len(part), part.height_bits(), len(part) ** 2)
            common = common.gcd(part)
        leading, *others = [c.bit_length() for c in reversed(common.coeffs())]
        bits = 1 + max([0] + [-((leading - 1 - size) // i) for i, size in enumerate(others, 1)])
        if bits > 60:
            return sorted(int(root) for root, _ in common.roots())
        prime = next(p for p in count(2**bits + 1) if fmpz(p).is_prime())
        residues = [int(root) for root, _ in nmod_poly(common // common.content(), prime).roots()]
        return sorted(root for residue in residues for root in (residue, residue - prime) if common(root) == 0)


def norm_bits(polynomial: fmpz_mpoly) -> int:
    """A bound on the logarithm of the 1-norm. The sum of those of its factors is one for a product."""
    if len(polynomial) <= 1:
        return max(abs(polynomial.leading_coefficient()) - 1, 0).bit_length()
    return max(map(fmpz.bit_length, polynomial.coeffs())) + (len(polynomial) - 1).bit_length()


def spread(polynomial: fmpz_mpoly, degrees: Iterable[int], count: int, exactly: bool = False) -> int:
    """A bound on the number of monomials after `count` products with something of these degrees."""
    pairs = [(max(int(own), 0), int(other)) for own, other in zip(polynomial.degrees(), degrees, strict=True)]
    untouched = min(len(polynomial), prod(own + 1 for own, other in pairs if other <= 0))
    if exactly:
        places = [i for i, (_, other) in enumerate(pairs) if other <= 0]
        untouched = len({tuple(map(exponents.__getitem__, places)) for exponents in polynomial.monoms()})
    return untouched * prod(own + count * other + 1 for own, other in pairs if other > 0)


class Ring:
    """The symbols are the generators from last to first, then the variable at `position`, then the parameters.

    So in lexicographic order a relation's leading monomial has the highest power of its own generator.
    """

    def __init__(self, budget: Budget, generators: int, parameters: int) -> None:
        self.budget, self.position = budget, generators
        self.context = fmpz_mpoly_ctx.get(("x", generators + 1 + parameters), "lex")
        # Without the generators, reading the terms of a polynomial is many times faster.
        self.plain = fmpz_mpoly_ctx.get(self.context.names()[generators:], "lex")
        self.symbols, self.one = self.context.gens(), self.context.constant(1)
        self.variable = Fraction(self, self.symbols[generators])

    def lift(self, value: Scalar) -> Fraction:
        if isinstance(value, Fraction):
            return value
        return Fraction(self, self.context.constant(value.numerator), self.context.constant(value.denominator))

    def afford(self, a: fmpz_mpoly, b: fmpz_mpoly, count: int = 1, degrees: Any = None) -> int:
        """Pay for a result no larger than a·b^count, and return a bound on the bits of its coefficients."""
        self.budget.check(DEGREE, int(a.total_degree() + count * b.total_degree()))
        products = terms = len(a) * comb(max(len(b), 1) + count - 1, min(count, max(len(b) - 1, 0), 64))
        if terms > 1000:
            terms = min(terms, spread(a, degrees or b.degrees(), count))
        sizes = norm_bits(a), count * norm_bits(b)
        if terms * (words := 2 + sum(sizes) // 64 + len(self.symbols) // 8) > POLYNOMIAL.size // 4:
            self.budget.spend(WORK, 500 * len(a) * len(self.symbols))
            terms = min(terms, spread(a, degrees or b.degrees(), count, exactly=True))
        self.budget.check(POLYNOMIAL, terms * words)
        self.budget.arithmetic(sum(sizes), sum(sizes) if terms == 1 < count else min(sizes), min(products, 32 * terms))
        self.budget.spend(WORK, 2000 + (len(a) + len(b) + terms) * (20 + len(self.symbols) // 8))
        return sum(sizes)

    def times(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        if a.is_one() or b.is_one():
            return b if a.is_one() else a
        self.afford(*sorted([a, b], key=len, reverse=True))
        return self.split_product(a, b)

    def split_product(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """a·b. FLINT's fast product needs dense factors, so long ones are first split by their generators."""
        for one, other in ((a, b), (b, a)) if min(len(a), len(b)) > 40 else ():
            for x, degree in zip(self.symbols[: self.position], one.degrees(), strict=False):
                if degree > 0 and min(a.degrees()[self.position], b.degrees()[self.position]) > 40:
                    upper, lower = divmod(one, half := x ** ((degree + 1) // 2))
                    return self.split_product(upper, other) * half + self.split_product(lower, other)
        return a * b

    def cancel(self, a: fmpz_mpoly, b: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """Divide out the common factor, unless the quotients might be huge: no rule needs lowest terms to be sound."""
        if a.is_one() or b.is_one():
            return a, b
        terms = len(a) + len(b)
        if min(len(a), len(b)) > 1:
            terms = spread(a, b.degrees(), 0) + spread(b, a.degrees(), 0)
        sizes = norm_bits(a), norm_bits(b)
        if terms * (2 + max(sizes) // 64) > POLYNOMIAL.size * self.budget.effort:
            return a, b
        self.budget.arithmetic(max(sizes), 8 * min(sizes), 8 * (len(a) + len(b)))
        common = a.gcd(b) if b.leading_coefficient() > 0 else -a.gcd(b)
        return (a, b) if common.is_one() else (a / common, b / common)

    def combine(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> Fraction:
        """The sum of the products of the pairs, over their least common denominator."""
        numerator, denominator = self.context.constant(0), self.one
        for i, (a, b) in enumerate((self.lift(a), self.lift(b)) for a, b in pairs if a and b):
            # Measuring the sum costs more than adding to it, so eight additions are paid at a time.
            self.budget.arithmetic(norm_bits(numerator) if i % 8 == 7 else 0, 0, 2000 + 32 * len(numerator))
            old, new = self.cancel(denominator, self.times(a.denominator, b.denominator))
            numerator = self.times(numerator, new) + self.times(self.times(a.numerator, old), b.numerator)
            denominator = self.times(denominator, new)
        return Fraction(self, *self.cancel(numerator, denominator))

    def dot(self, pairs: list[tuple[Scalar, Scalar]]) -> Scalar:
        """`combine` for scalars."""
        self.budget.spend(WORK, 500 + 200 * len(pairs))
        total = ZERO
        for a, b in pairs:
            if isinstance(a, Fraction) or isinstance(b, Fraction):
                return self.combine(pairs).scalar()
            left, right = a.height_bits(), b.height_bits()
            if (bits := max(left + right, total.height_bits())) > 4096:
                self.budget.arithmetic(bits, min(left, right) + total.q.bit_length())
            total += a * b
        return total

    def divide(self, a: Scalar, b: Scalar) -> Scalar:
        return (self.lift(a) / b).scalar() if isinstance(b, Fraction) else self.dot([(a, 1 / b)])

    def power(self, base: Scalar, exponent: int) -> Scalar:
        return (self.lift(base) ** exponent).scalar()

    def rising(self, start: Scalar, count: int) -> Scalar:
        """The product start·(start + 1)···(start + count - 1)."""
        self.budget.check(TERMS, count)
        if isinstance(start, fmpq) and start.q == 1:
            bits = count * (abs(start.p) + count).bit_length()
            self.budget.arithmetic(bits, bits)
            return fmpq(start.p.rising(count))
        product = ONE
        for i in range(count):
            product = self.dot([(product, start + i)])
        return product

    def keep(self, value: Scalar) -> Scalar:
        """Pay for the memory of a value that is stored."""
        if isinstance(value, Fraction):
            bits = sum(len(p) * (norm_bits(p) + 8 * len(self.symbols)) for p in (value.numerator, value.denominator))
        else:
            bits = value.height_bits()
        self.budget.spend(MEMORY, 1000 + bits)
        return value

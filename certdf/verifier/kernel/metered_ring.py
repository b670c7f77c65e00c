"""What the ring's arithmetic costs. Soundness does not depend on this file.

Each method pays first, since FLINT ends the process when it runs out of memory, and then returns what `Ring` does.
The one exception is `common_factor`, which may return the common factor 1.
"""

from collections.abc import Iterable
from itertools import cycle
from math import comb, prod
from typing import Any

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_poly

from .budget import DEGREE, MEMORY, POLYNOMIAL, TERMS, WORK, Budget
from .ring import Fraction, Ring, Scalar

# Arithmetic on shorter numbers is covered by the flat price of a call.
LONG_BITS = 4096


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


class MeteredRing(Ring):
    def __init__(self, budget: Budget, generators: int, parameters: int) -> None:
        super().__init__(generators, parameters)
        self.budget = budget
        # Measuring a sum costs more than adding to it, so one addition in eight is measured.
        self.is_measured = cycle([False] * 7 + [True])

    def afford(self, a: fmpz_mpoly, b: fmpz_mpoly, count: int = 1, degrees: Any = None) -> int:
        """Pay for a result no larger than a·b^count, and return a bound on the bits of its coefficients."""
        self.budget.check(DEGREE, int(a.total_degree() + count * b.total_degree()))
        products = terms = len(a) * comb(max(len(b), 1) + count - 1, min(count, max(len(b) - 1, 0), 64))
        if terms > 1000:
            terms = min(terms, spread(a, degrees or b.degrees(), count))
        sizes = norm_bits(a), count * norm_bits(b)
        words = 2 + sum(sizes) // 64 + len(self.symbols) // 8
        if terms * words > POLYNOMIAL.size // 4:
            self.budget.spend(WORK, 500 * len(a) * len(self.symbols))
            terms = min(terms, spread(a, degrees or b.degrees(), count, exactly=True))
        self.budget.check(POLYNOMIAL, terms * words)
        self.budget.arithmetic(sum(sizes), sum(sizes) if terms == 1 < count else min(sizes), min(products, 32 * terms))
        self.budget.spend(WORK, 2000 + (len(a) + len(b) + terms) * (20 + len(self.symbols) // 8))
        return sum(sizes)

    def keep(self, value: Scalar) -> Scalar:
        """Pay for the memory of a value that is stored, and return it."""
        if isinstance(value, Fraction):
            bits = sum(len(p) * (norm_bits(p) + 8 * len(self.symbols)) for p in (value.numerator, value.denominator))
        else:
            bits = value.height_bits()
        self.budget.spend(MEMORY, 1000 + bits)
        return value

    def dot(self, pairs: list[tuple[Scalar, Scalar]]) -> Scalar:
        self.budget.spend(WORK, 500 + 200 * len(pairs))
        return Ring.dot(self, pairs)

    def rising(self, start: Scalar, count: int) -> Scalar:
        self.budget.check(TERMS, count)
        if isinstance(start, fmpq) and start.q == 1:
            bits = count * (abs(start.p) + count).bit_length()
            self.budget.arithmetic(bits, bits)
        return Ring.rising(self, start, count)

    def plus_product(self, total: fmpq, a: fmpq, b: fmpq) -> fmpq:
        left, right = a.height_bits(), b.height_bits()
        if (bits := max(left + right, total.height_bits())) > LONG_BITS:
            self.budget.arithmetic(bits, min(left, right) + total.q.bit_length())
        return Ring.plus_product(self, total, a, b)

    def plus(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        self.budget.arithmetic(norm_bits(a) if next(self.is_measured) else 0, 0, 2000 + 32 * len(a))
        return Ring.plus(self, a, b)

    def product(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        self.afford(*sorted([a, b], key=len, reverse=True))
        return Ring.product(self, a, b)

    def raised(self, a: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
        self.afford(self.one, a, exponent)
        return Ring.raised(self, a, exponent)

    def common_factor(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        terms = len(a) + len(b)
        if min(len(a), len(b)) > 1:
            terms = spread(a, b.degrees(), 0) + spread(b, a.degrees(), 0)
        sizes = norm_bits(a), norm_bits(b)
        if terms * (2 + max(sizes) // 64) > POLYNOMIAL.size * self.budget.effort:
            return self.one  # The quotients might be huge.
        self.budget.arithmetic(max(sizes), 8 * min(sizes), 8 * (len(a) + len(b)))
        return Ring.common_factor(self, a, b)

    def substituted(self, a: fmpz_mpoly, image: fmpz_mpoly) -> fmpz_mpoly:
        degree = int(a.degrees()[self.position])
        self.budget.arithmetic(self.afford(a, image, degree), 0, len(a) * degree // 4)
        return Ring.substituted(self, a, image)

    def pseudo_remainder(self, a: fmpz_mpoly, relation: fmpz_mpoly, position: int) -> fmpz_mpoly:
        self.afford_remainder(a, relation, position)
        return Ring.pseudo_remainder(self, a, relation, position)

    def remainder(self, a: fmpz_mpoly, relation: fmpz_mpoly, position: int) -> fmpz_mpoly:
        self.afford_remainder(a, relation, position)
        return Ring.remainder(self, a, relation, position)

    def afford_remainder(self, a: fmpz_mpoly, relation: fmpz_mpoly, position: int) -> None:
        degrees = list(relation.degrees())
        if (steps := int(a.degrees()[position] - degrees[position] + 1)) > 0:
            degrees[position] = 0  # Reducing never raises the degree in the relation's own generator.
            self.afford(a, relation, steps, degrees)

    def dense(self, terms: dict[int, fmpz]) -> fmpz_poly:
        self.budget.spend(MEMORY, 64 * max(terms))
        return Ring.dense(self, terms)

    def value(self, polynomial: fmpz_poly, n: int) -> fmpq:
        self.budget.arithmetic(polynomial.height_bits() + len(polynomial) * n.bit_length(), 0, len(polynomial))
        return Ring.value(self, polynomial, n)

    def common_divisor(self, polynomials: list[fmpz_poly]) -> fmpz_poly:
        for p in polynomials:
            self.budget.arithmetic(p.height_bits() + len(p), p.height_bits(), len(p) ** 2)
        return Ring.common_divisor(self, polynomials)

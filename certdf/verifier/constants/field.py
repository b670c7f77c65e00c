"""Reduction by the relations, the test for 0, and integer roots (spec/constants.md, The field)."""

from flint import acb, acb_poly, arb, ctx, fmpz_mpoly

from ..kernel.metered_ring import MeteredRing
from ..kernel.ring import Fraction
from ..kernel.stops import BeyondLimit, require
from . import costs
from .enclosures import Enclosures

Pair = tuple[fmpz_mpoly, fmpz_mpoly]


class Field:
    """A relation is a polynomial that is 0, in one constant and earlier ones. Its leading coefficient is not 0."""

    def __init__(self, ring: MeteredRing, enclosures: Enclosures) -> None:
        self.ring, self.enclosures = ring, enclosures
        # By the position of their constants. A later constant has a lower position.
        self.relations: dict[int, fmpz_mpoly] = {}

    def relate(self, position: int, relation: Fraction) -> None:
        polynomial = relation.numerator
        require(polynomial.degrees()[position] > 0, "the relation does not involve the constant")
        require(self.is_nonzero(self.leading(polynomial, position)), "the relation has the leading coefficient 0")
        self.relations = {position: polynomial, **self.relations}

    def leading(self, polynomial: fmpz_mpoly, position: int) -> fmpz_mpoly:
        return polynomial // self.ring.symbols[position] ** polynomial.degrees()[position]

    def reduced(self, pair: Pair) -> Pair:
        """Two polynomials whose values are those of the given ones, times one number that is not 0."""
        ring = self.ring
        for position, relation in self.relations.items():
            steps = int(max(p.degrees()[position] for p in pair) - relation.degrees()[position] + 1)
            if steps > 0:
                scale = ring.raised(self.leading(relation, position), steps)
                above, below = (ring.remainder(ring.times(p, scale), relation, position) for p in pair)
                pair = above, below
        return pair

    def normal(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> Pair:
        """The same fraction, reduced. A denominator in K is freed of algebraic constants, which keeps sums short."""
        ring, pair = self.ring, self.reduced((numerator, denominator))
        if any(degree > 0 for degree in pair[1].degrees()[: ring.position + 1]):
            return pair
        for position in self.relations:
            if pair[1].degrees()[position] > 0:
                cofactor = self.cofactor(pair[1], position)
                require(self.is_nonzero(cofactor), "the relations of the constants are not irreducible")
                pair = ring.cancel(*self.reduced((ring.times(pair[0], cofactor), ring.times(pair[1], cofactor))))
        return pair

    def cofactor(self, value: fmpz_mpoly, position: int) -> fmpz_mpoly:
        """By Euclid's algorithm, a factor that frees the value of one constant. Any other would be sound too."""
        ring, symbol = self.ring, self.ring.symbols[position]
        large, small = (self.relations[position], 0 * value), (value, ring.one)
        while (degree := small[0].degrees()[position]) > 0:
            while (top := large[0].degrees()[position]) >= degree:
                keep, drop = self.leading(small[0], position), self.leading(large[0], position)
                drop *= symbol ** (top - degree)
                rest, factor = (ring.times(keep, a) - ring.times(drop, b) for a, b in zip(large, small, strict=True))
                large = ring.cancel(*self.reduced((rest, factor)))
            large, small = small, large
        return small[1]

    def reduces_to_zero(self, polynomial: fmpz_mpoly) -> bool:
        return self.reduced((polynomial, 0 * polynomial))[0].is_zero()

    def is_nonzero(self, polynomial: fmpz_mpoly) -> bool:
        """False if the relations reduce it to 0, and True only if it is not 0 as a polynomial over K."""
        remainder = self.reduced((polynomial, 0 * polynomial))[0]
        if remainder.is_zero():
            return False
        if self.has_constant(remainder):
            self.enclosures.require_nonzero(remainder)
        return True

    def has_constant(self, polynomial: fmpz_mpoly) -> bool:
        degrees = polynomial.degrees()
        return any(degrees[position] > 0 for position in self.enclosures.constants)

    def integer_roots(self, polynomial: Fraction) -> list[int]:
        """Every root is within Cauchy's bound. An interval is excluded by Taylor's formula, or else is halved."""
        coefficients = polynomial.coefficients
        require(coefficients, "a polynomial that must not be 0 is 0")
        degree, bits = max(coefficients), max(c.bit_length() for c in polynomial.numerator.coeffs())
        for precision in costs.precisions(self.ring.budget, bits):
            with ctx.workprec(precision + 64 * degree):
                balls = acb_poly([self.enclosures.of(coefficients.get(i, 0)) for i in range(degree + 1)])
                bound = 1 + sum((abs(balls[i] / balls[degree]) for i in range(degree)), arb(0))
                if bound.is_finite() and bound < arb(2) ** precision and bound.rad() < 1:
                    last = int(bound.upper().ceil().unique_fmpz())
                    return [n for n in self.candidates(balls, last) if not polynomial.at(n)]
        raise BeyondLimit("the integer roots of a polynomial with constants cannot be bounded")

    def candidates(self, balls: acb_poly, last: int) -> list[int]:
        """The integers from −last to last at which the polynomial is not shown to differ from 0, in rising order."""
        found, pending = [], [(-last, last)]
        while pending:
            low, high = pending.pop()
            middle = (low + high) // 2
            costs.interval(self.ring.budget, balls.degree())
            value, *slopes = balls(acb_poly([acb(middle), acb(high - middle)])).coeffs() or [acb(0)]
            if abs(value) > sum((abs(slope) for slope in slopes), arb(0)):
                continue
            if low == high:
                found.append(low)
            else:
                pending += [(middle + 1, high), (low, middle)]
        return found

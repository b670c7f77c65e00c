"""Elements of number fields, their values at a root, and exact comparison (spec/asymptotic.md, Dominance)."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly

from ..kernel.budget import Budget
from ..kernel.stops import BeyondLimit, Rejection, require
from ..kernel.syntax import typed
from ..numerical.balls import pay
from ..numerical.constants import rational
from ..numerical.roots import ALGEBRAIC, Roots, univariate

Enclosure = Callable[[], acb]
# An exact comparison doubles the precision at most this many times.
DOUBLINGS = 6

# The largest minimal polynomial of a tie that is only tried.
TIED_LENGTH, TIED_BITS = 25, 20_000


def nonzero(ball: acb) -> bool:
    return ball.is_finite() and abs(ball) > 0


def widened(ball: acb, radius: arb) -> acb:
    return ball + acb(radius * arb(0, 1), radius * arb(0, 1))


def height(polynomial: fmpq_poly) -> int:
    return polynomial.numer().height_bits() + polynomial.denom().bit_length()


def squarefree(polynomial: fmpq_poly) -> fmpq_poly:
    part = polynomial // polynomial.gcd(polynomial.derivative())
    return part / part.leading_coefficient()


def element(value: Any, field: Roots) -> fmpq_poly:
    require(len(typed(value, list)) <= field.polynomial.degree(), "an element is longer than the degree of its field")
    return fmpq_poly([rational(item, field.budget) for item in value])


def characteristic(value: fmpq_poly, field: Roots) -> fmpq_poly:
    """The monic polynomial whose roots are the values of an element at all roots of the field's polynomial."""
    modulus, degree = fmpq_poly(field.polynomial), field.polynomial.degree()
    bits = degree * (height(value) + degree * height(modulus))
    pay(field.budget, 10 * degree**3, bits, bits)
    rows = [value.left_shift(i) % modulus for i in range(degree)]
    return fmpq_mat([[row[j] for j in range(degree)] for row in rows]).charpoly()


class Number:
    """An algebraic number: its monic minimal polynomial, and a way to enclose it at the current precision."""

    def __init__(self, minimal: fmpq_poly, enclose: Enclosure) -> None:
        self.minimal, self.enclose, self.ball = minimal, enclose, enclose()

    def plus(self, shift: fmpq) -> Number:
        return Number(self.minimal(fmpq_poly([-shift, 1])), lambda: self.enclose() + shift)

    def conjugate(self) -> Number:
        return Number(self.minimal, lambda: self.enclose().conjugate())


class Comparer:
    """Decides equality and order of algebraic numbers, or else rejects."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.resultants: dict[tuple[str, bool], fmpq_poly] = {}

    def difference(self, polynomial: fmpq_poly, first: Enclosure, second: Enclosure) -> acb:
        """For two roots of a squarefree polynomial: exactly 0 if they are equal, or else a ball that excludes 0."""
        for doubling in range(DOUBLINGS + 1):
            with ctx.workprec(ctx.prec << doubling):
                pay(self.budget, 200 + 10 * len(polynomial), ctx.prec, ctx.prec)
                gap = first() - second()
                if nonzero(gap):
                    return gap
                if nonzero(acb_poly(polynomial.derivative())(widened(first(), abs(gap)))):
                    return acb(0)
        raise Rejection("the precision does not tell whether two numbers are equal")

    def equal(self, a: Number, b: Number) -> bool:
        return a.minimal == b.minimal and self.difference(a.minimal, a.enclose, b.enclose).is_zero()

    def order(self, a: Number, b: Number, by_modulus: bool = False) -> int:
        """The sign of Re a − Re b, or of |a| − |b|."""

        def measure(z: acb) -> acb:
            return acb(z.real * z.real + z.imag * z.imag if by_modulus else 2 * z.real)

        gap = measure(a.ball) - measure(b.ball)
        if not nonzero(gap):
            if self.equal(a, b) or self.equal(a, b.conjugate()):
                return 0
            one, other = self.resultant(a.minimal, by_modulus), self.resultant(b.minimal, by_modulus)
            pay(self.budget, 10 * len(one) * len(other), height(one), height(other))
            both = one * (other // one.gcd(other))
            gap = self.difference(both, lambda: measure(a.enclose()), lambda: measure(b.enclose()))
        return (gap.real > 0) - (gap.real < 0)

    def are_tied(self, a: Number, b: Number, by_modulus: bool) -> bool:
        """Whether `order` is proved to be 0. Where that is costly or cannot be told, the answer is no."""
        if any(len(p) > TIED_LENGTH or len(p) * height(p) > TIED_BITS for p in (a.minimal, b.minimal)):
            return False
        with suppress(Rejection, BeyondLimit):
            return self.order(a, b, by_modulus) == 0
        return False

    def resultant(self, minimal: fmpq_poly, products: bool) -> fmpq_poly:
        """The squarefree polynomial whose roots are the products, or the sums, of two roots of `minimal`."""
        if (key := (str(minimal), products)) not in self.resultants:
            degree, coefficients = minimal.degree(), list(enumerate(minimal.coeffs()))
            self.budget.check(ALGEBRAIC, degree**2)
            pay(self.budget, degree**5, 2 * degree * (height(minimal) + degree), degree * (height(minimal) + degree))
            y, x = fmpq_mpoly_ctx.get(("y", "x"), "lex").gens()
            partner = sum(c * (x**i * y ** (degree - i) if products else (x - y) ** i) for i, c in coefficients)
            own = y.context().from_dict({(i, 0): c for i, c in coefficients})
            self.resultants[key] = squarefree(univariate(own.resultant(partner, 0)))
        return self.resultants[key]

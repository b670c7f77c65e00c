"""Elements of number fields, their values at a root, and exact comparison (spec/asymptotic.md, Dominance)."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly

from ..kernel.budget import Budget
from ..kernel.stops import BeyondLimit, Rejection, require
from ..kernel.syntax import typed
from ..numerical.constants import rational
from ..numerical.roots import ALGEBRAIC, Roots, univariate
from . import costs
from .costs import height as height

Enclosure = Callable[[], acb]
# An exact comparison doubles the precision at most this many times.
DOUBLINGS = 6

# The largest minimal polynomial of a tie that is only tried.
TIED_LENGTH, TIED_BITS = 25, 20_000


def nonzero(ball: acb) -> bool:
    return ball.is_finite() and abs(ball) > 0


def certain_sign(ball: arb) -> int:
    """1 or −1 if every number in the ball has that sign, and otherwise 0."""
    if ball > 0:
        return 1
    return -1 if ball < 0 else 0


def widened(ball: acb, radius: arb) -> acb:
    return ball + acb(radius * arb(0, 1), radius * arb(0, 1))


def squarefree(polynomial: fmpq_poly) -> fmpq_poly:
    part = polynomial // polynomial.gcd(polynomial.derivative())
    return part / part.leading_coefficient()


def element(value: Any, field: Roots) -> fmpq_poly:
    require(len(typed(value, list)) <= field.polynomial.degree(), "an element is longer than the degree of its field")
    return fmpq_poly([rational(item, field.budget) for item in value])


def characteristic(value: fmpq_poly, field: Roots) -> fmpq_poly:
    """The monic polynomial whose roots are the values of an element at all roots of the field's polynomial.

    They are the eigenvalues of the multiplication by the element.
    """
    modulus = fmpq_poly(field.polynomial)
    degree = modulus.degree()
    costs.pay_for_characteristic(field.budget, value, modulus)
    images = [value.left_shift(i) % modulus for i in range(degree)]
    return fmpq_mat([[image[j] for j in range(degree)] for image in images]).charpoly()


class Number:
    """An algebraic number: its monic minimal polynomial, and a way to enclose it at the current precision."""

    def __init__(self, minimal: fmpq_poly, enclose: Enclosure) -> None:
        self.minimal, self.enclose, self.ball = minimal, enclose, enclose()

    def plus(self, shift: fmpq) -> Number:
        return Number(self.minimal(fmpq_poly([-shift, 1])), lambda: self.enclose() + shift)

    def conjugate(self) -> Number:
        return Number(self.minimal, lambda: self.enclose().conjugate())


def with_conjugate(z: acb, by_modulus: bool) -> acb:
    """|z|², the product of z and its conjugate, or else their sum 2 Re z."""
    return acb(z.real * z.real + z.imag * z.imag if by_modulus else 2 * z.real)


class Comparer:
    """Decides equality and order of algebraic numbers, or else rejects."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.resultants: dict[tuple[str, bool], fmpq_poly] = {}

    def difference(self, polynomial: fmpq_poly, first: Enclosure, second: Enclosure) -> acb:
        """For two roots of a squarefree polynomial: exactly 0 if they are equal, or else a ball that excludes 0.

        They are equal if the derivative has no zero on a ball around both.
        """
        for doubling in range(DOUBLINGS + 1):
            with ctx.workprec(ctx.prec << doubling):
                costs.pay_for_separation(self.budget, polynomial)
                gap = first() - second()
                if nonzero(gap):
                    return gap
                around_both = widened(first(), abs(gap))
                if nonzero(acb_poly(polynomial.derivative())(around_both)):
                    return acb(0)
        raise Rejection("the precision does not tell whether two numbers are equal")

    def equal(self, a: Number, b: Number) -> bool:
        return a.minimal == b.minimal and self.difference(a.minimal, a.enclose, b.enclose).is_zero()

    def order(self, a: Number, b: Number, by_modulus: bool = False) -> int:
        """The sign of Re a − Re b, or of |a| − |b|."""
        gap = with_conjugate(a.ball, by_modulus) - with_conjugate(b.ball, by_modulus)
        if nonzero(gap):
            return certain_sign(gap.real)
        if self.equal(a, b) or self.equal(a, b.conjugate()):
            return 0
        one = self.resultant(a.minimal, products=by_modulus)
        other = self.resultant(b.minimal, products=by_modulus)
        costs.pay_for_common_multiple(self.budget, one, other)
        both = one * (other // one.gcd(other))
        gap = self.difference(
            both, lambda: with_conjugate(a.enclose(), by_modulus), lambda: with_conjugate(b.enclose(), by_modulus)
        )
        return certain_sign(gap.real)

    def are_tied(self, a: Number, b: Number, by_modulus: bool) -> bool:
        """Whether `order` is proved to be 0. Where that is costly or cannot be told, the answer is no."""
        if any(len(p) > TIED_LENGTH or len(p) * height(p) > TIED_BITS for p in (a.minimal, b.minimal)):
            return False
        with suppress(Rejection, BeyondLimit):
            return self.order(a, b, by_modulus) == 0
        return False

    def resultant(self, minimal: fmpq_poly, products: bool) -> fmpq_poly:
        """The squarefree polynomial whose roots are the products, or the sums, of two roots of `minimal`."""
        key = str(minimal), products
        if key not in self.resultants:
            self.budget.check(ALGEBRAIC, minimal.degree() ** 2)
            costs.pay_for_resultant(self.budget, minimal)
            self.resultants[key] = squarefree(pair_resultant(minimal, products))
        return self.resultants[key]


def pair_resultant(m: fmpq_poly, products: bool) -> fmpq_poly:
    """The resultant in y of m(y) with y^d·m(x/y), or else with m(x − y)."""
    context = fmpq_mpoly_ctx.get(("y", "x"), "lex")
    y, x = context.gens()
    coefficients = list(enumerate(m.coeffs()))
    own = context.from_dict({(i, 0): c for i, c in coefficients})
    if products:
        partner = sum(c * x**i * y ** (m.degree() - i) for i, c in coefficients)
    else:
        partner = sum(c * (x - y) ** i for i, c in coefficients)
    return univariate(own.resultant(partner, "y"))

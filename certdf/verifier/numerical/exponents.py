"""Exponents, their classes and their monomials (spec/numerical.md, Local bases, and Deciding the structure)."""

from collections.abc import Callable
from typing import NamedTuple

from flint import acb, ctx, fmpq, fmpq_poly

from ..kernel.budget import Limit
from ..kernel.ring import Scalar
from ..kernel.stops import Rejection
from .constants import Constant
from .roots import Roots, RootTable, overlapping

EXPONENT = Limit("the size of an exponent", 100_000)


class Exponent(NamedTuple):
    """A root of a polynomial whose roots have their mean in [0, 1), plus an integer. Each number has one such form.

    Two exponents differ by an integer exactly when they have the same `roots` and `place`.
    """

    roots: Roots
    place: int
    shift: int

    def plus(self, n: int) -> "Exponent":
        return self._replace(shift=self.shift + n)

    def ball(self) -> acb:
        return self.roots.balls(ctx.prec)[self.place] + self.shift

    def rational(self) -> fmpq | None:
        polynomial = self.roots.polynomial
        return fmpq(-polynomial[0], polynomial[1]) + self.shift if polynomial.degree() == 1 else None

    def scalar(self) -> "Scalar | None":
        """Its value in K, if that is known."""
        return self.rational()


class ScalarExponent(NamedTuple):
    """An exponent that is given as an element of K, and the function that encloses those."""

    value: Scalar
    enclose: Callable[[Scalar], acb]

    def plus(self, n: int) -> "ScalarExponent":
        return self._replace(value=self.value + n) if n else self

    def ball(self) -> acb:
        return self.enclose(self.value)

    def rational(self) -> fmpq | None:
        return self.value if isinstance(self.value, fmpq) else None

    def scalar(self) -> Scalar:
        return self.value


class Monomial(NamedTuple):
    """(z − c)^exponent·log(z − c)^log/log!."""

    exponent: Exponent | ScalarExponent
    log: int

    def is_one(self) -> bool:
        return self.log == 0 and self.exponent.rational() == 0


class FreeTerm(NamedTuple):
    """The coefficient u_nk of a monomial, which equation (1) leaves free."""

    n: int
    k: int


class Class(NamedTuple):
    """The least exponent λ, the multiplicity of each exponent λ + n by n, and the bound K on the logarithms."""

    least: Exponent | ScalarExponent
    free: dict[int, int]
    logs: int

    def free_terms(self) -> list[FreeTerm]:
        return [FreeTerm(n, k) for n, multiplicity in self.free.items() for k in range(multiplicity)]

    def last(self) -> int:
        """The n of the last exponent."""
        return max(self.free)


class ShiftedRoots(NamedTuple):
    """Roots with their mean in [0, 1), each plus `shift`."""

    roots: Roots
    shift: int


def monomials(classes: list[Class]) -> list[Monomial]:
    """The monomials of a point, in the order of its coordinates."""
    return [Monomial(group.least.plus(n), k) for group in classes for n, k in group.free_terms()]


def zero_exponent(table: RootTable) -> Exponent:
    return Exponent(table.of(fmpq_poly([0, 1])), 0, 0)


def normal_form(table: RootTable, roots: Roots) -> ShiftedRoots:
    polynomial = roots.polynomial
    degree = polynomial.degree()
    mean = fmpq(-polynomial[degree - 1], degree * polynomial[degree])
    shift = mean.floor()
    table.budget.check(EXPONENT, abs(shift))
    shifted = fmpq_poly(polynomial)(fmpq_poly([shift, 1]))
    return ShiftedRoots(table.of(shifted), int(shift))


def as_exponent(table: RootTable, constant: Constant) -> Exponent:
    if constant.roots is None:
        raise Rejection("an exponent is not algebraic")
    roots, shift = normal_form(table, constant.roots)
    place = overlapping(roots.balls(ctx.prec), constant.ball() - shift)
    return Exponent(roots, place, shift)

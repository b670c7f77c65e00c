"""The real algebraic numbers that have a short spelling in radicals."""

from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_poly

from certdf.algebra.numbers import Algebraic, Gaussian, all_roots, is_positive
from certdf.algebra.numbers.roots import exact_sign

_TRIAL_DIVISION_BITS = 16


class Radical(NamedTuple):
    """The positive root of a positive rational."""

    radicand: fmpq
    degree: int

    def number(self) -> Gaussian | Algebraic:
        roots = all_roots(fmpz_poly([-self.radicand.p, *[0] * (self.degree - 1), self.radicand.q]))
        return next(filter(is_positive, roots))


class Surd(NamedTuple):
    """centre + side*sqrt(square), where side is 1 or -1. The root of a negative square is I times a positive one."""

    centre: fmpq
    square: fmpq
    side: int

    def reduced(self) -> tuple[fmpq, fmpz]:
        """The root as outside*sqrt(inside), with a small integer inside. The square must be positive."""
        outside, inside = fmpq(self.side, self.square.q), fmpz(1)
        for factor, count in (self.square.p * self.square.q).factor_smooth(_TRIAL_DIVISION_BITS):
            factor, count = (factor.isqrt(), 2 * count) if factor.is_square() else (factor, count)
            outside, inside = outside * factor ** (count // 2), inside * factor ** (count % 2)
        return outside, inside


def quadratic_surd(polynomial: fmpz_poly, side: int) -> Surd:
    c, b, a = polynomial.coeffs()
    centre = fmpq(-b, 2 * a)
    return Surd(centre, centre**2 - fmpq(c, a), side)


def has_radical_form(number: Gaussian | Algebraic) -> bool:
    """Whether it is a root of a rational, a quadratic number, or a square root of one."""
    inner, index = number.polynomial.deflation()
    return inner.degree() == 1 or (inner.degree() == 2 and index <= 2)


def radical_form(number: Algebraic) -> Radical | Surd:
    """For a real number that has one: its modulus as a radical, or else itself or its square as a surd."""
    inner, index = number.polynomial.deflation()
    if inner.degree() == 1:
        return Radical(abs(fmpq(inner[0], inner[1])), index)
    surd = quadratic_surd(inner, 1)
    return surd._replace(side=exact_sign(lambda: number.ball().real ** index - surd.centre))

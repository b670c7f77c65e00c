"""Exact complex numbers: Gaussian rationals, algebraic numbers, and formulas that can only be enclosed.

This file has the type. `arithmetic` computes with it, `as_typed` builds formulas without computing, and `recognition`
finds out later that such a formula is algebraic. `translation.numbers` reads an expression tree as a number.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from certdf import limits
from certdf.algebra.decimals import decade, decimal_ball, rounded
from certdf.algebra.ratio import Ratio
from certdf.errors import LimitExceeded

FIRST_PRECISION = 64
_HARMLESS_SEPARATION = 256  # in bits

FUNCTIONS: dict[str, Callable[..., acb]] = {
    "Pi": acb.pi,
    "e": lambda: acb(1).exp(),
    "add": operator.add,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": operator.pow,
    "negate": operator.neg,
    "Gamma": acb.gamma,
    **{name: getattr(acb, name) for name in ("exp", "log", "sin", "cos", "tan", "atan", "lambertw")},
}


@dataclass(frozen=True)
class Gaussian:
    re: fmpq
    im: fmpq = fmpq(0)

    def ball(self) -> acb:
        return acb(arb(self.re), arb(self.im))

    def height(self) -> int:
        return max(self.re.height_bits(), self.im.height_bits())

    @property
    def polynomial(self) -> fmpz_poly:
        monic = fmpq_poly([self.re**2 + self.im**2, -2 * self.re, 1] if self.im else [-self.re, 1])
        return monic.numer()

    def encoded(self) -> dict[str, Any]:
        return {"op": "rational", "re": str(self.re), "im": str(self.im)}

    def __str__(self) -> str:
        return _complex_text(str(self.re), str(self.im))


@dataclass(frozen=True)
class Algebraic:
    """A root of an irreducible polynomial that is no Gaussian rational, by its place among the isolated roots."""

    coefficients: tuple[fmpz, ...]
    place: int

    @property
    def polynomial(self) -> fmpz_poly:
        return fmpz_poly(list(self.coefficients))

    def ball(self) -> acb:
        """A real root has an exactly zero imaginary part."""
        region = _isolate(self.coefficients, FIRST_PRECISION)[self.place]
        precision = max(-(-ctx.prec // FIRST_PRECISION), 1) * FIRST_PRECISION
        while len(found := [root for root in _isolate(self.coefficients, precision) if root.overlaps(region)]) != 1:
            precision *= 2
        return found[0]

    def height(self) -> int:
        return self.polynomial.height_bits() * len(self.coefficients)

    def near(self) -> tuple[str, str]:
        """Decimals that are nearer to this root than to any other."""
        digits = 10
        while True:
            with ctx.workprec(4 * digits + FIRST_PRECISION):
                ball = self.ball()
                parts = [rounded(part, decade(abs(ball)) - digits) for part in (ball.real, ball.imag)]
                guess = acb(*map(decimal_ball, parts))
                others = (Algebraic(self.coefficients, place) for place in range(len(self.coefficients) - 1))
                if all(abs(other.ball() - guess) > 4 * abs(ball - guess) for other in others if other != self):
                    return parts[0], parts[1]
            digits *= 2

    def encoded(self) -> dict[str, Any]:
        re, im = self.near()
        return {"op": "root", "polynomial": [str(c) for c in self.coefficients], "re": re, "im": im}

    def __str__(self) -> str:
        return f"root({Ratio.from_univariate(self.polynomial).text('z')}, {_complex_text(*self.near())})"


@dataclass(frozen=True)
class Formula:
    name: str
    arguments: tuple[Number, ...] = ()

    def ball(self) -> acb:
        return FUNCTIONS[self.name](*(argument.ball() for argument in self.arguments))

    def height(self) -> int:
        return 1 + sum(argument.height() for argument in self.arguments)

    def encoded(self) -> dict[str, Any]:
        return {"op": self.name, "arguments": [argument.encoded() for argument in self.arguments]}

    def __str__(self) -> str:
        parts = [text if text.isalnum() else f"({text})" for text in map(str, self.arguments)]
        signs = {"add": " + ", "multiply": "*", "divide": "/", "power": "^"}
        if self.name in signs:
            return signs[self.name].join(parts)
        if self.name == "negate":
            return f"-{parts[0]}"
        return f"{self.name}({self.arguments[0]})" if self.arguments else self.name


@dataclass(frozen=True, kw_only=True)
class Decimal(Formula):
    """Any number within `unit` of `value`. `place` tells two decimals with the same digits apart."""

    name: str = "decimal"
    value: Gaussian
    unit: fmpq
    place: int = -1

    def ball(self) -> acb:
        spread = arb(0, 1) * self.unit
        return self.value.ball() + acb(spread, spread if self.value.im else 0)

    def __str__(self) -> str:
        return str(self.value)


Number: TypeAlias = Gaussian | Algebraic | Formula

ZERO, ONE, MINUS_ONE, HALF = (Gaussian(value) for value in (fmpq(0), fmpq(1), fmpq(-1), fmpq(1, 2)))
IMAGINARY = Gaussian(fmpq(0), fmpq(1))
PI, E = Formula("Pi"), Formula("e")
NAMED: dict[str, Number] = {"I": IMAGINARY, "Pi": PI, "e": E}


def rational(value: int | fmpq) -> Gaussian:
    return Gaussian(fmpq(value))


def roots_of(irreducible: fmpz_poly) -> list[Gaussian | Algebraic]:
    """The roots of a primitive irreducible polynomial with a positive leading coefficient."""
    coefficients = tuple(irreducible.coeffs())
    if len(coefficients) == 2:
        return [Gaussian(fmpq(-coefficients[0], coefficients[1]))]
    if len(coefficients) == 3:
        c, b, a = coefficients
        if (square := 4 * a * c - b * b) > 0 and square.is_square():
            return [Gaussian(fmpq(-b, 2 * a), fmpq(sign * square.isqrt(), 2 * a)) for sign in (-1, 1)]
    return [Algebraic(coefficients, place) for place in range(len(coefficients) - 1)]


def all_roots(polynomial: fmpz_poly) -> list[Gaussian | Algebraic]:
    return [root for factor, _ in polynomial.factor()[1] for root in roots_of(factor)]


def as_rational(number: Number) -> fmpq | None:
    """A formula gives None, even if `recognition.settled` would show it to be rational."""
    return number.re if isinstance(number, Gaussian) and not number.im else None


def as_integer(number: Number) -> int | None:
    value = as_rational(number)
    return int(value.p) if value is not None and value.q == 1 else None


def is_real(number: Number) -> bool:
    """By its ball. So False proves nothing about a formula."""
    return bool(number.ball().imag.is_zero())


def is_positive(number: Number) -> bool:
    return is_real(number) and number.ball().real > 0


def at_pi(value: Ratio) -> acb:
    """A rational function of the parameter Pi, as a ball."""
    if (number := value.rational()) is not None:
        return acb(number)
    parts = (value.numerator, value.denominator)
    above, below = (acb_poly([c.rational() for c in part.coefficients("Pi")]) for part in parts)
    return above(acb.pi()) / below(acb.pi())


def _complex_text(re: str, im: str) -> str:
    if im == "0":
        return re
    imaginary = "I" if im.lstrip("-") == "1" else f"{im.lstrip('-')}*I"
    sign = "-" if im[0] == "-" else "+"
    return f"{sign.strip('+')}{imaginary}" if re == "0" else f"{re} {sign} {imaginary}"


@lru_cache(maxsize=256)
def _isolate(coefficients: tuple[fmpz, ...], precision: int) -> list[acb]:
    with ctx.workprec(precision):
        if precision == FIRST_PRECISION:
            _refuse_clusters(coefficients)
        return [root for root, _ in fmpz_poly(list(coefficients)).complex_roots()]


def _refuse_clusters(coefficients: tuple[fmpz, ...]) -> None:
    """FLINT's isolation takes minutes on very close roots and cannot be stopped, unlike this trial of it.

    The trial can stall at any precision, so it is left out where the coefficients are too short for a deep cluster.
    """
    height = max(c.bit_length() for c in coefficients)
    if (len(coefficients) - 2) * height <= _HARMLESS_SEPARATION:
        return
    allowance = 2 * height + 4000 + 500_000 // len(coefficients) ** 2
    try:
        acb_poly([acb(c) for c in coefficients]).roots(maxprec=allowance * limits.current_effort())
    except ValueError:
        raise LimitExceeded("two roots of a polynomial are too close to separate") from None

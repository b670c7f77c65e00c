"""Strict reading of polynomials and scalars (spec/format.md, Syntax)."""

import re
from itertools import filterfalse
from typing import Any

from flint import fmpq, fmpz, fmpz_mpoly

from .budget import DEGREE, NUMBER, WORK
from .metered_ring import MeteredRing
from .ring import Fraction, Scalar
from .stops import Rejection, require, shown
from .syntax import NAME, typed

FACTOR = rf"{NAME}(?:\^[0-9]+)?"
MONOMIAL = re.compile(rf"(?:[0-9]+|{FACTOR})(?:\*{FACTOR})*+")


def number(ring: MeteredRing, digits: str) -> fmpz:
    ring.budget.check(NUMBER, 3 * len(digits))
    return fmpz(digits)


def polynomial(ring: MeteredRing, text: str, positions: dict[str, int]) -> fmpz_mpoly:
    """Read a polynomial whose names are the symbols at these positions."""

    def symbol(factor: re.Match[str]) -> str:
        require(factor[1] in positions, f"the name {factor[1]} cannot be used here")
        exponent = number(ring, factor[2] or "1")
        ring.budget.check(DEGREE, exponent)
        return f"x{positions[factor[1]]}^{exponent}"

    ring.budget.spend(WORK, (1 + text.count(" ") + text.count("*")) * (500 + 20 * len(ring.symbols)))
    monomials = re.split(" [+-] ", text.removeprefix("-"))
    # FLINT copies a coefficient at each factor and at each addition that it meets.
    ring.budget.arithmetic(3 * max(map(len, monomials)), 0, len(monomials) + text.count("*"))
    if (wrong := next(filterfalse(MONOMIAL.fullmatch, monomials), None)) is not None:
        raise Rejection(f"{shown(wrong)} is not a monomial")
    # FLINT balances a run of additions, but takes quadratic time over a run of subtractions.
    result = fmpz_mpoly(re.sub(rf"({NAME})(?:\^([0-9]+))?", symbol, text).replace(" - ", " + -"), ring.context)
    ring.budget.check(DEGREE, result.total_degree())
    return result


def quotient(ring: MeteredRing, value: Any, parameters: dict[str, int], variable: str | None = None) -> Scalar:
    """Read an element of K[variable], or of K. Only one of K is sure to be a plain rational if it can."""
    if rational := re.fullmatch("(-?[0-9]+)(?:/([0-9]+))?", typed(value, str)):
        above, below = number(ring, rational[1]), number(ring, rational[2] or "1")
        require(below, "a denominator is zero")
        return ring.divide(fmpq(above), fmpq(below))
    halves = re.fullmatch(r"\(([^()]*)\)/\(([^()]*)\)", value) or (None, value, "1")
    above = polynomial(ring, halves[1], {**parameters, variable: ring.position} if variable else parameters)
    below = polynomial(ring, halves[2], parameters)
    fraction = Fraction(ring, above) / Fraction(ring, below)
    if Fraction(ring, above, below).has_constant():
        fraction.written = above, below
    return fraction if variable else fraction.scalar()

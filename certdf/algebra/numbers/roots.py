"""Algebraic numbers as the roots of their polynomials, told apart by balls."""

from collections.abc import Callable
from typing import Any, TypeVar

from flint import acb, ctx, fmpq, fmpz, fmpz_poly

from certdf.algebra.decimals import decimal_value
from certdf.algebra.numbers.kinds import FIRST_PRECISION, Algebraic, Gaussian, Number
from certdf.errors import InputError, Undecided

Result = TypeVar("Result")

LAST_PRECISION = 1 << 17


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


def with_enough_precision(attempt: Callable[[], Result | None], purpose: str) -> Result:
    """The first answer that `attempt` gives as the precision rises."""
    precision = FIRST_PRECISION
    while precision <= LAST_PRECISION:
        with ctx.workprec(precision):
            if (result := attempt()) is not None:
                return result
        precision *= 4
    raise Undecided(f"cannot {purpose} at any reasonable precision")


def root_within(roots: list[Gaussian | Algebraic], enclose: Callable[[], acb]) -> Gaussian | Algebraic:
    """The one of the roots that `enclose` gives a ball of, at any precision."""

    def attempt() -> Gaussian | Algebraic | None:
        value = enclose()
        found = [root for root in roots if root.ball().overlaps(value)]
        return found[0] if value.is_finite() and len(found) == 1 else None

    return with_enough_precision(attempt, "tell the roots of a polynomial apart")


def conjugate(number: Gaussian | Algebraic) -> Gaussian | Algebraic:
    return root_within(roots_of(number.polynomial), lambda: number.ball().conjugate())


def nearest_root(polynomial: fmpz_poly, guess: Number) -> Gaussian | Algebraic:
    roots = all_roots(polynomial)
    with ctx.workprec(256 + 2 * guess.height()):
        distances = [abs(root.ball() - guess.ball()) for root in roots]
    for root, distance in zip(roots, distances, strict=True):
        if all(other is distance or other > distance for other in distances):
            return root
    raise InputError(f"no single root is nearest to {guess}")


def decoded(constant: dict[str, Any]) -> Gaussian | Algebraic:
    """The inverse of `encoded`."""
    if constant["op"] == "rational":
        return Gaussian(fmpq(constant["re"]), fmpq(constant["im"]))
    near = Gaussian(decimal_value(constant["re"]), decimal_value(constant["im"]))
    return nearest_root(fmpz_poly(list(map(fmpz, constant["polynomial"]))), near)

"""Deciding by ever smaller balls which root of its polynomial a number is, and its sign."""

from collections.abc import Callable
from typing import Any, TypeVar

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly

from certdf.algebra.decimals import decimal_value, sign
from certdf.algebra.numbers import FIRST_PRECISION, Algebraic, Gaussian, Number, all_roots, roots_of
from certdf.errors import InputError, Undecided

Result = TypeVar("Result")

LAST_PRECISION = 1 << 17


def with_enough_precision(attempt: Callable[[], Result | None], purpose: str) -> Result:
    """The first answer that `attempt` gives as the precision rises."""
    precision = FIRST_PRECISION
    while precision <= LAST_PRECISION:
        with ctx.workprec(precision):
            if (result := attempt()) is not None:
                return result
        precision *= 4
    raise Undecided(f"cannot {purpose} at any reasonable precision")


def exact_sign(enclose: Callable[[], arb]) -> int:
    """That of the number that `enclose` gives a ball of, at any precision. If it is 0, so must its ball be."""

    def attempt() -> int | None:
        ball = enclose()
        return 0 if ball.is_zero() else sign(ball) or None

    return with_enough_precision(attempt, "find the sign of an algebraic number")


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

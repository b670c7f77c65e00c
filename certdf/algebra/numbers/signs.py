"""Whether a number is real, and its sign. A test that fails says only that nothing is proved."""

from collections.abc import Callable

from flint import arb

from certdf.algebra.numbers.arithmetic import apply
from certdf.algebra.numbers.kinds import IMAGINARY, Formula, Number
from certdf.algebra.numbers.roots import with_enough_precision


def sign(ball: arb) -> int:
    """0 if the ball contains 0."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def exact_sign(enclose: Callable[[], arb]) -> int:
    """That of the number that `enclose` gives a ball of, at any precision. If it is 0, so must its ball be."""

    def attempt() -> int | None:
        ball = enclose()
        return 0 if ball.is_zero() else sign(ball) or None

    return with_enough_precision(attempt, "find the sign of an algebraic number")


def is_real(number: Number) -> bool:
    return bool(number.ball().imag.is_zero())


def is_imaginary(number: Number) -> bool:
    if number.ball().real.is_zero():
        return True
    return not isinstance(number, Formula) and is_real(apply("multiply", number, IMAGINARY))


def is_positive(number: Number) -> bool:
    return is_real(number) and number.ball().real > 0

"""Arithmetic that is carried out: its results stay algebraic for as long as they can."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from flint import ctx, fmpz_mpoly_ctx, fmpz_poly

from certdf import limits
from certdf.algebra.decimals import magnitude
from certdf.algebra.folds import binary_power
from certdf.algebra.numbers import ONE, ZERO, Algebraic, Formula, Gaussian, Number, all_roots
from certdf.algebra.numbers.roots import LAST_PRECISION, root_within
from certdf.errors import InputError

_LARGEST_DEGREE = 64


def apply(name: str, *arguments: Number) -> Number:
    """One of `FUNCTIONS`, kept algebraic whenever its arguments are and its degree stays small."""
    if (name == "divide" and arguments[1] == ZERO) or (name == "log" and arguments[0] == ZERO):
        raise InputError("division by zero" if name == "divide" else "log(0) is undefined")
    if name == "power" and arguments[0] == ZERO and not arguments[1].ball().real >= 0:
        raise InputError("division by zero")
    exact = [argument for argument in arguments if not isinstance(argument, Formula)]
    formula = Formula(name, arguments)
    if len(exact) == len(arguments) and name in ("add", "multiply", "divide", "negate", "power"):
        if (plain := _gaussian_result(name, arguments)) is not None:
            limits.BITS.check(plain.height())
            return plain
        if (polynomial := _vanishing_polynomial(name, exact)) is not None:
            return root_within(all_roots(polynomial), formula.ball)
    with ctx.workprec(256 + min(2 * formula.height(), LAST_PRECISION)):
        value = formula.ball()
    if not value.is_finite():
        raise InputError(f"{str(formula)[:80]} is undefined, or too large")
    if not value.contains(0):
        limits.BITS.check(100 * magnitude(abs(value)))
    return formula


def subtract(left: Number, right: Number) -> Number:
    return apply("add", left, apply("negate", right))


def plainest(number: Number) -> Number:
    """log(1) or 0*Pi as the rational that it is. A path could not otherwise be seen to meet a singular point there."""
    if isinstance(number, Formula):
        with ctx.workprec(64):
            ball = number.ball()
        if ball.is_finite() and ball.is_exact():
            return Gaussian(ball.real.fmpq(), ball.imag.fmpq())
    return number


def _gaussian_result(name: str, arguments: Sequence[Number]) -> Number | None:
    match name, arguments:
        case "negate", (Gaussian(a, b),):
            return Gaussian(-a, -b)
        case "add", (Gaussian(a, b), Gaussian(c, d)):
            return Gaussian(a + c, b + d)
        case "multiply", (Gaussian(a, b), Gaussian(c, d)):
            return Gaussian(a * c - b * d, a * d + b * c)
        case "divide", (Gaussian(a, b), Gaussian(c, d)):
            return Gaussian((a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d))
        case "power", (Gaussian() as base, Gaussian(c, d)) if d == 0 and c.q == 1:
            limits.BITS.check(10 * base.height() * int(c.p))
            one: Number = ONE
            result = binary_power(partial(apply, "multiply"), one, base, abs(int(c.p)))
            return result if c >= 0 else apply("divide", ONE, result)
    return None


def _vanishing_polynomial(name: str, arguments: Sequence[Gaussian | Algebraic]) -> fmpz_poly | None:
    """A polynomial with the result among its roots, by eliminating the first argument y from its relation to x."""
    ring = fmpz_mpoly_ctx.get(("x", "y"), "lex")
    x, y = ring.gens()
    first, second = arguments[0].polynomial, arguments[-1].polynomial

    def second_at(above: Any, below: Any) -> Any:
        return sum(c * above**k * below ** (second.degree() - k) for k, c in enumerate(second.coeffs()))

    match name, arguments[-1]:
        case "negate", _:
            relation = x + y
        case "power", Gaussian(exponent, im) if im == 0 and exponent.q * first.degree() <= _LARGEST_DEGREE:
            p, q = int(exponent.p), int(exponent.q)
            limits.DEGREE.check(p)
            relation = x**q - y**p if p > 0 else x**q * y**-p - 1
        case "add" | "multiply" | "divide", _ if first.degree() * second.degree() <= _LARGEST_DEGREE:
            if name != "add" and arguments[0] == ZERO:
                return first
            relation = second_at(*{"add": (x - y, x**0), "multiply": (x, y), "divide": (y, x)}[name])
        case _:
            return None
    resultant = relation.resultant(sum(c * y**k for k, c in enumerate(first.coeffs())), "y").to_dict()
    return fmpz_poly([resultant.get((k, 0), 0) for k in range(max(resultant)[0] + 1)])

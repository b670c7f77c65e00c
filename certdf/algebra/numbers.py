"""Exact complex numbers: Gaussian rationals, algebraic numbers, and formulas that can only be enclosed."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_mpoly_ctx, fmpz_poly

from certdf import limits
from certdf.algebra.decimals import decade, decimal_ball, magnitude, rounded
from certdf.algebra.ratio import Ratio
from certdf.errors import InputError, LimitExceeded, Undecided

Result = TypeVar("Result")

_LARGEST_DEGREE = 64
_FIRST_PRECISION = 64
_LAST_PRECISION = 1 << 17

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
        region = _isolate(self.coefficients, _FIRST_PRECISION)[self.place]
        precision = max(-(-ctx.prec // _FIRST_PRECISION), 1) * _FIRST_PRECISION
        while len(found := [root for root in _isolate(self.coefficients, precision) if root.overlaps(region)]) != 1:
            precision *= 2
        return found[0]

    def height(self) -> int:
        return self.polynomial.height_bits() * len(self.coefficients)

    def near(self) -> tuple[str, str]:
        """Decimals that are nearer to this root than to any other."""
        digits = 10
        while True:
            with ctx.workprec(4 * digits + _FIRST_PRECISION):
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


Number: TypeAlias = Gaussian | Algebraic | Formula


def rational(value: int | fmpq) -> Gaussian:
    return Gaussian(fmpq(value))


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
        if precision == _FIRST_PRECISION:
            _refuse_clusters(coefficients)
        return [root for root, _ in fmpz_poly(list(coefficients)).complex_roots()]


def _refuse_clusters(coefficients: tuple[fmpz, ...]) -> None:
    """FLINT's isolation takes minutes on very close roots and cannot be stopped, unlike this trial of it."""
    allowance = 2 * max(c.bit_length() for c in coefficients) + 4000 + 500_000 // len(coefficients) ** 2
    try:
        acb_poly([acb(c) for c in coefficients]).roots(maxprec=allowance * limits.current_effort())
    except ValueError:
        raise LimitExceeded("two roots of a polynomial are too close to separate (--effort tries harder)") from None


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
    precision = _FIRST_PRECISION
    while precision <= _LAST_PRECISION:
        with ctx.workprec(precision):
            if (result := attempt()) is not None:
                return result
        precision *= 4
    raise Undecided(f"cannot {purpose} at any reasonable precision")


def conjugate(number: Gaussian | Algebraic) -> Gaussian | Algebraic:
    def attempt() -> Gaussian | Algebraic | None:
        mirrored = number.ball().conjugate()
        found = [root for root in roots_of(number.polynomial) if root.ball().overlaps(mirrored)]
        return found[0] if len(found) == 1 else None

    return with_enough_precision(attempt, "tell the roots of a polynomial apart")


def nearest_root(polynomial: fmpz_poly, guess: Number) -> Number:
    roots = all_roots(polynomial)
    with ctx.workprec(256 + 2 * guess.height()):
        distances = [abs(root.ball() - guess.ball()) for root in roots]
    for root, distance in zip(roots, distances, strict=True):
        if all(other is distance or other > distance for other in distances):
            return root
    raise InputError(f"no single root is nearest to {guess}")


def apply(name: str, *arguments: Number) -> Number:
    """One of `FUNCTIONS`, kept algebraic whenever its arguments are and its degree stays small."""
    if (name == "divide" and arguments[1] == rational(0)) or (name == "log" and arguments[0] == rational(0)):
        raise InputError("division by zero" if name == "divide" else "log(0) is undefined")
    if name == "power" and arguments[0] == rational(0) and not arguments[1].ball().real >= 0:
        raise InputError("division by zero")
    exact = [argument for argument in arguments if not isinstance(argument, Formula)]
    formula = Formula(name, arguments)
    if len(exact) == len(arguments) and name in ("add", "multiply", "divide", "negate", "power"):
        if (plain := _gaussian_result(name, arguments)) is not None:
            limits.BITS.check(plain.height())
            return plain
        if (polynomial := _vanishing_polynomial(name, exact)) is not None:
            return _identify(polynomial, formula)
    with ctx.workprec(256 + min(2 * formula.height(), _LAST_PRECISION)):
        value = formula.ball()
    if not value.is_finite():
        raise InputError(f"{str(formula)[:80]} is undefined, or too large")
    if not value.contains(0):
        limits.BITS.check(100 * magnitude(abs(value)))
    return formula


def subtract(left: Number, right: Number) -> Number:
    return apply("add", left, apply("negate", right))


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
            result: Number = rational(1)
            for bit in f"{abs(int(c.p)):b}":
                result = apply("multiply", apply("multiply", result, result), base if bit == "1" else rational(1))
            return result if c >= 0 else apply("divide", rational(1), result)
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
            if name != "add" and arguments[0] == rational(0):
                return first
            relation = second_at(*{"add": (x - y, x**0), "multiply": (x, y), "divide": (y, x)}[name])
        case _:
            return None
    resultant = relation.resultant(sum(c * y**k for k, c in enumerate(first.coeffs())), "y").to_dict()
    return fmpz_poly([resultant.get((k, 0), 0) for k in range(max(resultant)[0] + 1)])


def _identify(polynomial: fmpz_poly, formula: Formula) -> Number:
    roots = all_roots(polynomial)

    def attempt() -> Number | None:
        value = formula.ball()
        found = [root for root in roots if root.ball().overlaps(value)]
        return found[0] if value.is_finite() and len(found) == 1 else None

    return with_enough_precision(attempt, "tell the roots of a polynomial apart")

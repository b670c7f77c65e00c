"""Decimals and claimed balls (spec/numerical.md, Numbers)."""

import re
from typing import Any

from flint import acb, arb, ctx, fmpz

from ..kernel.budget import Budget, Limit
from ..kernel.statement import PRODUCT, Text, add
from ..kernel.stops import Rejection, require, shown
from ..kernel.syntax import Fields, integer, typed
from . import costs
from .costs import pay as pay

PRECISION = Limit("the precision in bits", 1 << 22)
DIGITS = Limit("the length of a number in digits", 1 << 22)
SCALE = Limit("the exponent of a decimal", 10**9)

GUARD = 64

ERROR_NOTE = "where +/- bounds the error of the real and of the imaginary part"


def working_precision(fields: Fields, budget: Budget) -> int:
    """The hinted precision, with guard bits."""
    hint = fields.get("precision", integer, 1)
    budget.check(PRECISION, hint)
    return hint + GUARD


def decimal(value: Any, budget: Budget, scale: Limit = SCALE) -> str:
    match = re.fullmatch(r"-?[0-9]+(?:\.[0-9]+)?(?:e-?(?P<exponent>[0-9]+))?", typed(value, str))
    if match is None:
        raise Rejection(f"{shown(value)} is not a decimal")
    budget.check(DIGITS, len(value))
    budget.check(scale, fmpz(match["exponent"] or 0))
    costs.decimal(budget, len(value))
    return value


def enclose(text: str) -> arb:
    """A ball around a decimal, which is more accurate than its last digit."""
    mantissa, _, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    digits = arb(fmpz(whole + fraction))
    scale = fmpz(exponent or 0) - len(fraction)
    with ctx.workprec(ctx.prec + 4 * len(text)):
        return digits * arb(10) ** scale if scale >= 0 else digits / arb(10) ** -scale


def complex_text(real: str, imaginary: str) -> Text:
    """The sum of two parts that have been validated, without one that is 0."""
    parts = []
    if real != "0":
        parts.append(real)
    if imaginary != "0":
        parts.append({"1": "I", "-1": "-I"}.get(imaginary, f"{imaginary}*I"))
    return add([Text(part) if part.isdigit() or part == "I" else Text(part, PRODUCT) for part in parts])


class Ball:
    """A ball that a certificate claims."""

    def __init__(self, value: Any, budget: Budget, scale: Limit = SCALE) -> None:
        fields = Fields(value)
        self.real = fields.get("re", decimal, budget, scale)
        self.imaginary = fields.get("im", decimal, budget, scale)
        self.radius = fields.get("rad", decimal, budget, scale)
        fields.finish()

    def __str__(self) -> str:
        return f"{complex_text(self.real, self.imaginary)} +/- {self.radius}"

    def data(self) -> dict[str, str]:
        return {"re": self.real, "im": self.imaginary, "rad": self.radius}

    def require_contains(self, value: acb, what: str) -> None:
        """The real and the imaginary part of each point of `value` are within the radius of the claimed ones."""
        require(value.is_finite(), f"the enclosure of {what} is not finite")
        errors = value.real - enclose(self.real), value.imag - enclose(self.imaginary)
        if not all(abs(error) <= enclose(self.radius) for error in errors):
            raise Rejection(f"the ball does not contain the enclosure of {what}, of radius {value.rad().str(3, False)}")

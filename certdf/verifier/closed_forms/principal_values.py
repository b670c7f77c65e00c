"""A series node as a function of a complex z, with principal branches (spec/closed-forms.md, Functions)."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, reduce
from operator import add
from typing import Any

from flint import acb, acb_poly, acb_series, ctx, fmpq

from ..kernel.budget import Budget
from ..kernel.node import Node
from ..kernel.stops import Rejection, require
from ..numerical.balls import pay

ENTIRE = ("exp", "sin", "cos", "sinh", "cosh")
FUNCTIONS = (*ENTIRE, "log", "atan", "atanh", "asin", "asinh")

# The longest polynomial that is worth expanding about another point.
CENTRED = 40


class NotAnalytic(Rejection):
    """An enclosure is too wide to exclude a pole or a branch cut, or it really meets one."""


@contextmanager
def truncation(length: int) -> Iterator[None]:
    """FLINT cuts every series operation at a length that is global to the process."""
    earlier, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = earlier


def require_off_cut(ball: acb, integral: bool = False) -> None:
    """An integer power needs only a base that is not 0."""
    if not (ball.is_finite() and (1 / ball if integral else ball.log(analytic=True)).is_finite()):
        raise NotAnalytic("a divisor may be 0, or an argument may lie on a branch cut")


def horner(coefficients: list[fmpq], algebra: Any) -> Any:
    result = algebra.constant(fmpq(0))
    for coefficient in reversed(coefficients):
        result = result * algebra.z + algebra.constant(coefficient)
    return result


class Principal:
    """Values on a ball, or Taylor series at each point of one. An algebra for `evaluate`."""

    def __init__(self, z: acb | acb_series, budget: Budget) -> None:
        self.z, self.budget, self.length = z, budget, 1 if isinstance(z, acb) else z.prec

    def constant(self, value: Any) -> Any:
        pay(self.budget, 10 * self.length**2, ctx.prec, ctx.prec)
        return acb(value) if self.length == 1 else acb_series([value], prec=self.length)

    def polynomial(self, coefficients: list[fmpq]) -> Any:
        value = horner(coefficients, self)
        if self.length > 1 or not value.contains(0) or not 2 < len(coefficients) <= CENTRED:
            return value
        # Beside a cluster of roots only the expansion about the middle of the ball can exclude 0.
        pay(self.budget, 10 * len(coefficients) ** 2, ctx.prec, ctx.prec)
        centred = acb_poly(coefficients)(acb_poly([self.z.mid(), 1]))(self.z - self.z.mid())
        return value if centred.contains(0) else centred

    def log(self, x: Any) -> Any:
        require_off_cut(x if self.length == 1 else x[0])
        return x.log()

    def power(self, x: Any, exponent: fmpq) -> Any:
        if exponent != -1:
            return (self.log(x) * acb(exponent)).exp()
        require_off_cut(x if self.length == 1 else x[0], True)
        return 1 / x

    def entire(self, name: str, x: Any) -> Any:
        if name in ("sinh", "cosh"):
            return (x.exp() + (-x).exp() * (1 if name == "cosh" else -1)) / 2
        return getattr(x, name)()

    def settle(self, node: Node, value: Any) -> Any:
        pay(self.budget, 200 * self.length**2, ctx.prec, ctx.prec)
        return value


def evaluate(root: Node, algebra: Any) -> Any:
    def power(x: Any, exponent: Any) -> Any:
        require(abs(exponent) < 10**6, "an exponent is too large")
        if exponent.denominator != 1:
            return algebra.power(x, exponent)
        base, result = algebra.power(x, fmpq(-1)) if exponent < 0 else x, one
        for bit in f"{abs(int(exponent)):b}":
            result = result * result * base if bit == "1" else result * result
        return result

    def function(name: str, x: Any) -> Any:
        if name in ("atan", "asin"):
            return function(f"{name}h", x * algebra.constant(acb(0, 1))) * algebra.constant(acb(0, -1))
        if name == "atanh":
            return (algebra.log(one + x) + minus * algebra.log(one + minus * x)) * algebra.constant(fmpq(1, 2))
        if name == "asinh":
            return algebra.log(x + algebra.power(one + x * x, fmpq(1, 2)))
        return algebra.log(x) if name == "log" else algebra.entire(name, x)

    def compute(keys: dict[str, Any]) -> Any:
        match keys["op"]:
            case "polynomial":
                terms = keys["value"].coefficients
                return algebra.polynomial([terms.get(j, fmpq(0)) for j in range(max(terms, default=0) + 1)])
            case "add":
                return reduce(add, map(value, keys["terms"]))
            case "negate":
                return minus * value(keys["operand"])
            case "multiply":
                return value(keys["left"]) * value(keys["right"])
            case "divide" if (below := keys["denominator"].keys)["op"] == "power":
                # A ball for a high power contains 0 long before one for its base does.
                return value(keys["numerator"]) * power(value(below["base"]), -below["exponent"])
            case "divide":
                return value(keys["numerator"]) * power(value(keys["denominator"]), -1)
            case "power" | "raise":
                base, shift, exponent = value(keys["base"]), keys.get("valuation", 0), keys["exponent"]
                return power(base * power(algebra.z, -shift), exponent) * power(algebra.z, shift * exponent)
            case "function" if keys["name"] in FUNCTIONS:
                return function(keys["name"], value(keys["argument"]))
        raise Rejection(f"a closed form has no {keys['op']} node like this one")

    @cache
    def value(node: Node) -> Any:
        return algebra.settle(node, compute(node.keys))

    one, minus = algebra.constant(fmpq(1)), algebra.constant(fmpq(-1))
    return value(root)

"""How a definite sum is printed."""

from functools import reduce
from typing import Any

from ..exact.sequence_text import moved
from ..kernel.statement import ATOM, Index, Printer, Text, call, divide, monomial, multiply, power
from .summand import Factor


def factor_text(printer: Printer, factor: Factor, at: Index, k: Text) -> Text:
    """Without its exponent."""
    x, m = (printer.index({**moved(at, form.a, form.c), k.string: form.b}) for form in (factor.x, factor.m))
    return spelled(factor.name, x, m)


def spelled(name: str, x: Text, m: Text) -> Text:
    match name:
        case "linear":
            return x
        case "power":
            return power(x, m)
        case "factorial":
            return Text(f"{m.within(ATOM)}!")
        case "catalan":
            return call("catalan", m)
    return call(name, x, m)


def describe(printer: Printer, keys: dict[str, Any], at: Index, depth: int) -> Text:
    k = Text(printer.bound_name(depth))
    powers = [(c, monomial(k, j)) for j, c in enumerate(keys["polynomial"])]
    above, below = [printer.linear(reversed(powers), printer.index(at))], [Text("1")]
    for factor in keys["factors"]:
        side = above if factor.exponent > 0 else below
        side.append(monomial(factor_text(printer, factor, at, k), abs(factor.exponent)))
    bounds = [printer.index(moved(at, *keys[key])) for key in ("lower", "upper")]
    return call("sum", divide(reduce(multiply, above), reduce(multiply, below)), k, *bounds)

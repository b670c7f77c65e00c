"""How a definite sum is printed."""

from functools import reduce
from typing import Any

from ..exact.sequence_text import moved
from ..kernel.statement import ATOM, Index, Printer, Text, call, divide, monomial, multiply, power


def describe(printer: Printer, keys: dict[str, Any], at: Index, depth: int) -> Text:
    k = Text(printer.bound_name(depth))
    powers = [(c, monomial(k, j)) for j, c in enumerate(keys["polynomial"])]
    above, below = [printer.linear(reversed(powers), printer.index(at))], [Text("1")]
    for name, *forms, exponent in keys["factors"]:
        x, m = (printer.index({**moved(at, form.a, form.c), k.string: form.b}) for form in forms)
        special = {"linear": x, "power": power(x, m), "factorial": Text(f"{m.within(ATOM)}!"), "catalan": call(name, m)}
        (above if exponent > 0 else below).append(monomial(special.get(name, call(name, x, m)), abs(exponent)))
    bounds = [printer.index(moved(at, *keys[key])) for key in ("lower", "upper")]
    return call("sum", divide(reduce(multiply, above), reduce(multiply, below)), k, *bounds)

"""The factors of a definite sum: their values, and their continuation to complex k (spec/sums.md)."""

from __future__ import annotations

from math import gcd
from typing import Any, NamedTuple

from flint import fmpq

from .forms import Forms
from .graph import Graph
from .limits import SHIFT, require
from .ring import ONE, ZERO, Fraction, Scalar
from .syntax import Fields, Line, choice, integer, typed

# The number of arguments of each factor.
ARGUMENTS = {"binomial": 2, "pochhammer": 2, "power": 2, "factorial": 1, "catalan": 1, "linear": 1}


class Linear(NamedTuple):
    """a·n + b·k + c. The constant is a `Fraction` only if it is not rational."""

    a: int
    b: int
    c: Scalar

    def at(self, n: Any, k: Any) -> Scalar:
        return n * self.a + k * self.b + self.c

    def is_integral(self, unit: int = 1) -> bool:
        return isinstance(self.c, fmpq) and (self.c / unit).q == 1


class Factor(NamedTuple):
    """A factor with one argument has it as both x and m."""

    name: str
    x: Linear
    m: Linear
    exponent: int


# A power of Γ(u), of u itself, or of base^u, as the first entry is "gamma", "linear" or that base.
Piece = tuple[Any, Linear, int]


def read_linear(value: Any, graph: Graph) -> Linear:
    require(len(typed(value, list)) == 3, "a linear form has three entries")
    a, b, c = integer(value[0]), integer(value[1]), graph.scalar(value[2])
    graph.ring.budget.check(SHIFT, max(abs(a), abs(b)))
    if isinstance(c, Fraction):  # It need not be in lowest terms.
        leading = fmpq(c.numerator.leading_coefficient(), c.denominator.leading_coefficient())
        c = leading if c == leading else c
    return Linear(a, b, c)


def read_factor(value: Any, graph: Graph) -> Factor:
    fields = Fields(value)
    name, exponent = fields.get("name", choice, ARGUMENTS), fields.get("exponent", integer)
    forms = fields.each("arguments", read_linear, graph)
    fields.finish()
    require(exponent and len(forms) == ARGUMENTS[name], f"{name} has the exponent 0 or the wrong arguments")
    require(forms[-1].is_integral() or name == "linear", f"the last argument of {name} is not an integer")
    require(name != "power" or forms[0][:2] == (0, 0) and forms[0].c, "the base of a power is 0 or not constant")
    require(name != "linear" or forms[0][:2] != (0, 0), "a linear factor is constant")
    return Factor(name, forms[0], forms[-1], exponent)


def value_of(ring: Forms, factor: Factor, n: int, k: int) -> Scalar:
    name, value, place = factor.name, factor.x.at(n, k), f"a summand is undefined at ({n}, {k})"
    m = 0 if name == "linear" else int(factor.m.at(n, k))  # type: ignore[arg-type]
    require(m >= 0 or name in ("binomial", "power"), place)
    if name == "power":
        value = ring.power(value, m)
    elif name == "binomial":
        value = ring.divide(ring.rising(value - m + 1, m), ring.rising(ONE, m)) if m >= 0 else ZERO
    elif name == "catalan":
        value = ring.divide(ring.rising(fmpq(m + 1), m), ring.rising(ONE, m + 1))
    elif name != "linear":
        value = ring.rising(ONE if name == "factorial" else value, m)
    require(value or factor.exponent > 0, place)
    return value if factor.exponent == 1 else ring.power(value, factor.exponent)


def continuation(ring: Forms, factor: Factor, band: tuple[Line, Line]) -> list[Piece]:
    """A product that is analytic in k, and equal to the factor, at the integers of the band from the threshold on."""

    def form(xs: int, ms: int, constant: int) -> Linear:
        return Linear(xs * x.a + ms * m.a, xs * x.b + ms * m.b, (x.c * xs if xs else ZERO) + m.c * ms + constant)

    def regular(u: Linear) -> bool:
        """Whether u is never an integer below 1 in the band."""
        ends = [(u.a + u.b * step, int(u.at(0, offset))) for step, offset in band if u.is_integral()]  # type: ignore[arg-type]
        if any(slope < 0 or slope == 0 and start < 1 for slope, start in ends):
            return False
        ring.raise_threshold(*[-((start - 1) // slope) for slope, start in ends if slope])
        return True

    name, x, m, exponent = factor
    if name == "power":
        return [(x.c, m, exponent)]
    if name == "linear":
        misses_zero = not x.is_integral(gcd(x.a, x.b)) or regular(x) or regular(Linear(-x.a, -x.b, -x.c))
        require(misses_zero, "a linear factor may vanish in the range")
        return [("linear", x, exponent)]
    require(name == "binomial" or regular(form(0, 1, 1)), f"the last argument of {name} may be negative")
    sign = []
    if name in ("factorial", "catalan"):
        above, below = ((0, 1, 1), []) if name == "factorial" else ((0, 2, 1), [(0, 1, 1), (0, 1, 2)])
    elif name == "pochhammer" and regular(form(1, 1, 0)):
        above, below = (1, 1, 0), [(1, 0, 0)]
    elif name == "pochhammer":
        above, below, sign = (-1, 0, 1), [(-1, -1, 1)], [(-ONE, m, exponent)]
    elif regular(form(1, 0, 1)):
        above, below = (1, 0, 1), [(0, 1, 1), (1, -1, 1)]
    elif regular(form(0, -1, 0)):
        above, below = (0, 0, 1), [(0, 0, 0)]
    else:
        above, below, sign = (-1, 1, 0), [(0, 1, 1), (-1, 0, 0)], [(-ONE, m, exponent)]
    for u in [above, *below] if exponent < 0 else [above]:
        require(regular(form(*u)), f"{name} has no continuation without a pole in the range")
    return [("gamma", form(*above), exponent), *[("gamma", form(*u), -exponent) for u in below], *sign]


def shift_ratio(ring: Forms, pieces: list[Piece], i: int, j: int, k: Fraction, on_line: bool) -> Fraction:
    """H(n + i, k + j)/H(n, k). The threshold rises past the zeros of the factors that depend on n alone."""
    sides = {True: ring.lift(1), False: ring.lift(1)}
    for kind, form, exponent in pieces:
        u, move = form.at(ring.variable, k), form.a * i + form.b * j
        ring.budget.check(SHIFT, abs(move))
        if not isinstance(kind, str):
            powers = [(ring.lift(kind), move * exponent)]
        elif kind == "linear":
            powers = [(u + move, exponent), (u, -exponent)]
        else:
            powers = [(u + t, exponent if move > 0 else -exponent) for t in range(min(move, 0), max(move, 0))]
        for base, count in powers:
            if base and (on_line or not form.b):
                ring.raise_past(base)
            sides[count > 0] *= base ** abs(count)
    return sides[True] / sides[False]

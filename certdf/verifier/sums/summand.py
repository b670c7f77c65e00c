"""The factors of a definite sum, and their values (spec/sums.md, The node)."""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import fmpq

from ..kernel.budget import SHIFT
from ..kernel.graph import Graph
from ..kernel.ring import ONE, ZERO, Fraction, Ring, Scalar, is_written
from ..kernel.stops import require
from ..kernel.syntax import Fields, choice, integer, typed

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
        """Whether c is an integer multiple of the unit."""
        return isinstance(self.c, fmpq) and (self.c / unit).q == 1

    def is_constant(self) -> bool:
        return self.a == self.b == 0

    def plus(self, other: Linear) -> Linear:
        return Linear(self.a + other.a, self.b + other.b, self.c + other.c)

    def moved(self, amount: int) -> Linear:
        return Linear(self.a, self.b, self.c + amount)

    def negated(self) -> Linear:
        return Linear(-self.a, -self.b, -self.c)


def constant(value: int) -> Linear:
    return Linear(0, 0, ZERO + value)


class Factor(NamedTuple):
    """A factor with one argument has it as both x and m."""

    name: str
    x: Linear
    m: Linear
    exponent: int


def read_linear(value: Any, graph: Graph) -> Linear:
    require(len(typed(value, list)) == 3, "a linear form has three entries")
    a, b, c = integer(value[0]), integer(value[1]), graph.scalar(value[2])
    graph.budget.check(SHIFT, max(abs(a), abs(b)))
    if isinstance(c, Fraction):  # It need not be in lowest terms, so it may still be rational.
        leading = fmpq(c.numerator.leading_coefficient(), c.denominator.leading_coefficient())
        c = leading if not is_written(c - leading) else c
    if isinstance(c, Fraction):  # With constants, only enclosures show that it is no integer.
        require(not (graph.ring.variable + c).integer_roots, "a linear form has an integer in disguise")
    return Linear(a, b, c)


def read_factor(value: Any, graph: Graph) -> Factor:
    fields = Fields(value)
    name, exponent = fields.get("name", choice, ARGUMENTS), fields.get("exponent", integer)
    arguments = fields.each("arguments", read_linear, graph)
    fields.finish()
    require(exponent and len(arguments) == ARGUMENTS[name], f"{name} has the exponent 0 or the wrong arguments")
    x, m = arguments[0], arguments[-1]
    if name == "linear":
        require(not x.is_constant(), "a linear factor is constant")
    else:
        require(m.is_integral(), f"the last argument of {name} is not an integer")
    if name == "power":
        require(x.is_constant() and x.c, "the base of a power is 0 or not constant")
    return Factor(name, x, m, exponent)


def base_value(ring: Ring, factor: Factor, n: int, k: int) -> Scalar | None:
    """The value by the table, without the exponent, or None if it is undefined."""
    x = factor.x.at(n, k)
    if factor.name == "linear":
        return x
    m = int(fmpq(factor.m.at(n, k)))
    if factor.name == "power":
        return ring.power(x, m)
    if factor.name == "binomial":
        return ring.binomial(x, m)
    if m < 0:
        return None
    if factor.name == "catalan":
        return ring.divide(ring.rising(fmpq(m + 1), m), ring.rising(ONE, m + 1))
    return ring.rising(ONE if factor.name == "factorial" else x, m)


def value_of(ring: Ring, factor: Factor, n: int, k: int) -> Scalar:
    value: Any = base_value(ring, factor, n, k)
    require(value is not None and (value or factor.exponent > 0), f"a summand is undefined at ({n}, {k})")
    return value if factor.exponent == 1 else ring.power(value, factor.exponent)

"""The recurrences of the named sequences and the equations of the named functions."""

from math import factorial, prod
from typing import NamedTuple

from flint import fmpq

from certdf import limits
from certdf.algebra.operators import Operator, from_euler, operator, rising
from certdf.algebra.ratio import ONE, ZERO, Operand, Ratio, T
from certdf.errors import InputError
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Binomial, DifferentialDefinition, Function, Line, Named, Node, Pochhammer


class Entry(NamedTuple):
    recurrence: Operator
    initial: tuple[Ratio, ...]
    two_sided: bool


def named_sequence(node: Named) -> Entry:
    x = ZERO if node.argument is None else node.argument
    rows: dict[str, tuple[tuple[Operand, ...], tuple[Operand, ...], bool]] = {
        "geometric": ((-x, 1), (1,), bool(x)),
        "factorial": ((-T - 1, 1), (1,), False),
        "fibonacci": ((-1, -1, 1), (0, 1), True),
        "lucas": ((-1, -1, 1), (2, 1), True),
        "catalan": ((-4 * T - 2, T + 2), (1,), False),
        "harmonic": ((T + 1, -2 * T - 3, T + 2), (0, 1), False),
        "hermite": ((2 * T + 2, -2 * x, 1), (1, 2 * x), False),
        "legendre": ((T + 1, -x * (2 * T + 3), T + 2), (1, x), False),
        "laguerre": ((T + 1, x - 2 * T - 3, T + 2), (1, 1 - x), False),
        "chebyshev_t": ((1, -2 * x, 1), (1, x), True),
        "chebyshev_u": ((1, -2 * x, 1), (1, 2 * x), True),
    }
    recurrence, initial, two_sided = rows[node.name]
    return Entry(operator(*recurrence), operator(*initial), two_sided)


def gamma_recurrence(node: Binomial | Pochhammer) -> tuple[Operator, int]:
    """The first-order recurrence, with nothing cancelled, and the index from which it holds."""
    if isinstance(node, Binomial):
        line, step, x = node.bottom, node.top_step, node.top_step * T + node.top_offset
        k = line.step * T + line.offset
        gammas = [(x + 1, step, 1), (k + 1, line.step, -1), (x - k + 1, step - line.step, -1)]
    else:
        line, step, x = node.length, node.base_step, node.base_step * T + node.base_offset
        if line.step < 0:
            raise InputError("pochhammer is undefined for a negative length, and this length falls without end")
        gammas = [(x + line.step * T + line.offset, step + line.step, 1), (x, step, -1)]
    above = below = ONE
    for argument, slope, power in gammas:
        limits.SHIFT.check(slope)
        factor = rising(argument + min(slope, 0), abs(slope))
        above, below = (above * factor, below) if slope * power > 0 else (above, below * factor)
    return (-above, below), _sign_settles(line)


def _sign_settles(line: Line) -> int:
    if line.step == 0:
        return 0
    return max(0, -(line.offset // line.step) if line.step > 0 else line.offset // -line.step + 1)


def named_function(node: Function) -> DifferentialDefinition:
    """The function of the plain variable; for `log`, log(1 + z)."""
    if node.name == "hypergeom":
        for lower in node.lower:
            if (value := lower.integer()) is not None and value <= 0:
                raise InputError(f"hypergeom is undefined with the lower parameter {value}")
        limits.ORDER.check(max(len(node.upper), len(node.lower)))
        euler = [prod((T + b - 1 for b in node.lower), start=T), -prod((T + a for a in node.upper), start=ONE)]
        return DifferentialDefinition(node.name, from_euler(euler), None, (ONE,))
    if node.name == "besselj":
        order = node.upper[0].integer() or 0
        limits.EXCEPTIONAL_INDEX.check(order)
        leading = Ratio.of(fmpq(1, 2**order * factorial(order)))
        return DifferentialDefinition(node.name, (T**2 - order**2, T, T**2), None, (ZERO,) * order + (leading,))
    rows: dict[str, tuple[tuple[Operand, ...], tuple[Operand, ...]]] = {
        "exp": ((-1, 1), (1,)),
        "log": ((0, 1, 1 + T), (0, 1)),
        "sin": ((1, 0, 1), (0, 1)),
        "cos": ((1, 0, 1), (1, 0)),
        "sinh": ((-1, 0, 1), (0, 1)),
        "cosh": ((-1, 0, 1), (1, 0)),
        "asin": ((0, -T, 1 - T**2), (0, 1)),
        "acos": ((0, -T, 1 - T**2), (Ratio.symbol("Pi") / 2, -1)),
        "asinh": ((0, T, 1 + T**2), (0, 1)),
        "atan": ((0, 2 * T, 1 + T**2), (0, 1)),
        "atanh": ((0, -2 * T, 1 - T**2), (0, 1)),
    }
    equation, initial = rows[node.name]
    return DifferentialDefinition(node.name, operator(*equation), None, operator(*initial))


def as_integral(node: Function) -> Node | None:
    """A logarithm or inverse function as an integral, which shows that its derivative is algebraic."""
    argument, one = node.argument, build.constant("series", 1)
    if node.name == "log":
        return nodes.Integral(nodes.Divide(nodes.Derivative(argument), argument))
    if node.name not in ("atan", "atanh", "asin", "acos", "asinh"):
        return None
    combine = build.add if node.name in ("atan", "asinh") else build.subtract
    below = combine(one, build.power(argument, 2))
    if node.name not in ("atan", "atanh"):
        below = build.power(below, fmpq(1, 2))
    integral = nodes.Integral(nodes.Divide(nodes.Derivative(argument), below))
    if node.name == "acos":
        return build.subtract(build.constant("series", Ratio.symbol("Pi") / 2), integral)
    return integral

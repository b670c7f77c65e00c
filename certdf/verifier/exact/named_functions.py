"""The node `function`: each row of the table is an equation with its first coefficients (spec/exact.md, Series)."""

from collections.abc import Callable
from math import prod
from typing import Any, NamedTuple

from flint import fmpq

from ..kernel.budget import DEGREE, ORDER
from ..kernel.graph import Graph
from ..kernel.ring import ONE, ZERO, Fraction, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, choice, integer
from .arithmetic import add
from .equation import EulerTerm, from_theta
from .series import Series, polynomial
from .series_definition import solution
from .series_ops import composition


class Row(NamedTuple):
    """p_0, p_1, ... and the first coefficients."""

    operator: list[Any]
    initial: list[Any]


# The row of log is that of log(1 + z), and the first coefficient of acos is Pi/2.
ELEMENTARY: dict[str, Callable[[Fraction], Row]] = {
    "exp": lambda z: Row([-1, 1], [1]),
    "log": lambda z: Row([0, 1, 1 + z], [0, 1]),
    "sin": lambda z: Row([1, 0, 1], [0, 1]),
    "cos": lambda z: Row([1, 0, 1], [1, 0]),
    "sinh": lambda z: Row([-1, 0, 1], [0, 1]),
    "cosh": lambda z: Row([-1, 0, 1], [1, 0]),
    "asin": lambda z: Row([0, -z, -z * z + 1], [0, 1]),
    "acos": lambda z: Row([0, -z, -z * z + 1], [0, -1]),
    "asinh": lambda z: Row([0, z, 1 + z * z], [0, 1]),
    "atan": lambda z: Row([0, 2 * z, 1 + z * z], [0, 1]),
    "atanh": lambda z: Row([0, -2 * z, -z * z + 1], [0, 1]),
}
FUNCTIONS = (*ELEMENTARY, "besselj", "hypergeom")


def elementary(graph: Graph, name: str) -> Row:
    row = ELEMENTARY[name](graph.ring.variable)
    initial: list[Scalar] = [fmpq(value) for value in row.initial]
    if name == "acos":
        initial[0] = graph.scalar("(Pi)/(2)")
    return Row([graph.ring.lift(p) for p in row.operator], initial)


def bessel(graph: Graph, order: int) -> Row:
    graph.budget.check(DEGREE, order)
    z, leading = graph.ring.variable, 1 / (2**order * graph.ring.rising(ONE, order))
    return Row([z * z - order**2, z, z * z], [*[ZERO] * order, leading])


def hypergeometric(graph: Graph, upper: list[Scalar], lower: list[Scalar]) -> Row:
    """θ·Π(θ + b − 1) − z·Π(θ + a)."""
    graph.budget.check(ORDER, len(upper) + len(lower))
    ring, theta = graph.ring, graph.ring.variable
    below = prod((theta + b - 1 for b in lower), start=theta)
    above = prod((theta + a for a in upper), start=ring.lift(-1))
    return Row(from_theta(ring, [EulerTerm(0, below), EulerTerm(1, above)]), [ONE])


def admit_function(graph: Graph, fields: Fields) -> Series:
    """The solution of its row, composed with the argument, or for log with the argument less 1."""
    name = fields.get("name", choice, FUNCTIONS)
    upper, lower = fields.each("upper", graph.scalar), fields.each("lower", graph.scalar)
    if name == "hypergeom":
        row = hypergeometric(graph, upper, lower)
    elif name == "besselj":
        require(not lower and len(upper) == 1 and str(upper[0]).isdigit(), "besselj needs one integer order >= 0")
        row = bessel(graph, int(fmpq(upper[0])))
    else:
        require(not upper and not lower, f"{name} takes no upper or lower parameters")
        row = elementary(graph, name)
    inner: Any = fields.get("argument", graph.series)
    if name == "log":
        inner = add([inner, polynomial(graph.ring, -ONE)])
    outer = solution(graph.generators, row.operator, row.initial)
    return composition(graph.generators, outer, inner, fields.get("valuation", integer))

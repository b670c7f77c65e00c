"""A series that is defined by a differential equation and first terms (spec/exact.md, Definitions)."""

from flint import fmpq

from ..kernel.forms import Form
from ..kernel.generators import Generators
from ..kernel.graph import Graph
from ..kernel.ring import ZERO, Operator, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields
from .equation import Equation
from .series import Series, polynomial, window


def solution(generators: Generators, operator: Operator, initial: list[Scalar], right: Series | None = None) -> Series:
    """The one power series y with these first coefficients and Ly = right.

    The equations below z^(length − S) involve only given terms, and each later one determines one more term.
    """
    ring, length = generators.ring, len(initial)
    equation, side = Equation(ring, operator), right or polynomial(ring, ZERO)

    def term(m: int) -> Scalar:
        return initial[m] if m < length else equation.solve(series.terms, m, side.term(m - equation.top))

    series = Series(ring, term, lambda: window(generators, operator, Form(ring.variable), side.form))
    for m in equation.free_indices:
        require(m < length, f"the equation leaves the coefficient of index {fmpq(m)!s:.40} free")
    given = series.up_to(length - 1)
    for n in range(min(side.low, -equation.top), length - equation.top):
        require(equation.apply(given, n) == side.term(n), f"the initial terms contradict the equation at index {n}")
    if right is None:
        series.equation = equation
    return series


def admit_differential(graph: Graph, fields: Fields) -> Series:
    """Under conditions 1 and 2, exactly one power series has these first terms and satisfies the equation."""
    fields.get("name", graph.declare)
    operator, right = fields.get("coefficients", graph.operator, "series"), fields.optional("right", graph.series)
    return solution(graph.generators, operator, fields.each("initial", graph.scalar), right)

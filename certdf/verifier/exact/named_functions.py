"""The node `function`: a row of the table, composed with a series (spec/exact.md, Named functions)."""

from typing import Any

from ..kernel.budget import ORDER
from ..kernel.graph import Graph
from ..kernel.ring import ONE, Scalar
from ..kernel.stops import Rejection
from ..kernel.syntax import Fields, choice, integer
from .arithmetic import add
from .function_table import ROWS, Parameters
from .scalars import Scalars
from .series import Series, polynomial
from .series_definition import solution
from .series_ops import composition


def read_function(graph: Graph, fields: Fields) -> tuple[str, Parameters]:
    name = fields.get("name", choice, ROWS)
    parameters = Parameters(fields.each("upper", graph.scalar), fields.each("lower", graph.scalar))
    graph.budget.check(ORDER, len(parameters.upper) + len(parameters.lower))
    ROWS[name].require_parameters(name, parameters)
    graph.use_function(name)
    return name, parameters


def around(graph: Graph, name: str, parameters: Parameters, centre: Scalar) -> Series:
    """F(centre + z). It solves the row's equation, moved to the centre, and Taylor's formula gives its first terms."""
    ring, row, scalars = graph.ring, ROWS[name], Scalars(graph)
    if not centre and row.at_zero:
        initial = row.at_zero(scalars, parameters)
    elif centre and row.slopes:
        x = ring.lift(centre)
        derivatives = [scalars.value(name, x, *parameters), *row.slopes(scalars, x, parameters)]
        initial = [derivative / ring.rising(ONE, k) for k, derivative in enumerate(derivatives)]
    else:
        raise Rejection(f"the table has no series for {name} at the first term of its argument")
    operator = [ring.lift(p).compose(ring.variable + centre) for p in row.equation(ring.variable, parameters)]
    return solution(graph.generators, operator, [ring.lift(value).scalar() for value in initial])


def applied(graph: Graph, name: str, parameters: Parameters, argument: Series, valuation: int) -> Series:
    """F(g) is the series F(c + z) at g − c, where c is the constant term of g."""
    centre = argument.term(0)
    inner: Any = add([argument, polynomial(graph.ring, -centre)]) if centre else argument
    return composition(graph.generators, around(graph, name, parameters, centre), inner, valuation)


def admit_function(graph: Graph, fields: Fields) -> Series:
    """`applied` states its value, and `composition` checks that the argument has no negative powers."""
    name, parameters = read_function(graph, fields)
    return applied(graph, name, parameters, fields.get("argument", graph.series), fields.get("valuation", integer))

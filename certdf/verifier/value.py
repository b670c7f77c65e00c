"""The claim `value` (spec/numerical.md, Claims)."""

from flint import acb, ctx

from .balls import Ball, working_precision
from .constants import Constants, at_pi
from .graph import Graph
from .limits import Rejection, located, require
from .local import Structure, monomials
from .routes import Route, read_obstacles
from .series import Series
from .statement import Theorem
from .syntax import Fields


def limit(graph: Graph, series: Series, route: Route) -> acb:
    """The limit of the series, continued along the route."""
    require(route.path[0].parts == (0, 0), "the path does not start at 0")
    zero, ends, coordinates = route.structure.zero, monomials(route.end_classes), {}
    for exponent, k in ends:
        require((exponent, k) == (zero, 0) or exponent.ball().real > 0, "a monomial at the end may have no limit")
    for column, (exponent, k) in enumerate(monomials(route.start_classes)):
        if exponent.roots is zero.roots and k == 0:
            term = graph.ring.lift(series.term(exponent.shift))
            coordinates[column] = at_pi(graph, term.numerator) / at_pi(graph, term.denominator)
    # The matrix is computed even if the limit is 0, because that checks the steps.
    matrix, rows = route.matrix(), [row for row, monomial in enumerate(ends) if monomial == (zero, 0)]
    return sum((matrix[row, column] * c for row in rows for column, c in coordinates.items()), acb(0))


def describe(route: Route, subject: str) -> str:
    kind = "limit" if route.structure.vanishing(route.path[-1]) else "value"
    return f"the {kind} at {route.path[-1].text} of {subject} continued along {route}"


def check_claim(graph: Graph, fields: Fields) -> Theorem:
    budget, constants, series = graph.ring.budget, Constants(graph), fields.get("node", graph.series)
    if series.equation is None:
        raise Rejection("the series has no equation")
    with ctx.workprec(working_precision(fields, budget)):
        structure = Structure(series.equation.operator, constants.table)
        obstacles, ball = read_obstacles(fields, constants, structure), fields.get("ball", Ball, budget)
        route = fields.get("route", Route, constants, structure, obstacles)
        minus = fields.optional("minus", lambda value: Route(value, constants, structure, obstacles))
        with located("route"):
            value = limit(graph, series, route)
        with located("minus"):
            value -= limit(graph, series, minus) if minus else 0
        ball.require_contains(value, "the value")

    claim = describe(route, f"the series {constants.printer.expression(series)} at 0")
    if minus:
        claim += f", minus {describe(minus, 'the same series')},"
    note = "\nwhere +/- bounds the error of the real and of the imaginary part"
    return Theorem("proved", constants.printer.statement(f"{claim} lies in {ball}") + note, route.method(minus))

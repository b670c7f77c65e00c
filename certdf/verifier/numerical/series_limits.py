"""The limit of a series that is continued from 0 along a route (spec/numerical.md, Claims, `value`)."""

from flint import acb

from ..exact.series import Series
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.stops import require
from .constants import at_pi
from .exponents import Monomial, monomials
from .routes import Route
from .step_matrices import route_matrix


def has_pole(series: Node) -> bool:
    return any(map(series.term, range(series.low, 0)))


def coefficient(graph: Graph, series: Series, index: int) -> acb:
    term = graph.ring.lift(series.term(index))
    return acb(at_pi(graph, term.numerator) / at_pi(graph, term.denominator))


def value_at_origin(graph: Graph, series: Series) -> acb:
    require(not has_pole(series), "the series has a pole at 0")
    return coefficient(graph, series, 0)


def limit(graph: Graph, series: Series, route: Route) -> acb:
    """The limit along a route for an equation of the series.

    At 0, its coordinates are its terms at the integer exponents for k = 0, and 0 on every other monomial. If each
    monomial at the end is 1 or has Re ν > 0, the limit is the coordinate on 1, or 0 if there is no such monomial.
    """
    require(route.path[0].is_origin(), "the path does not start at 0")
    if not route.steps:
        return value_at_origin(graph, series)
    zero = route.structure.zero
    one = Monomial(zero, 0)
    ends = monomials(route.end_classes)
    for monomial in ends:
        require(monomial == one or monomial.exponent.ball().real > 0, "a monomial at the end may have no limit")
    coordinates = {
        column: coefficient(graph, series, exponent.shift)
        for column, (exponent, k) in enumerate(monomials(route.start_classes))
        if exponent.roots is zero.roots and k == 0
    }
    # The matrix is computed even if the limit is 0, because that checks the steps.
    matrix = route_matrix(route)
    if one not in ends:
        return acb(0)
    row = ends.index(one)
    return sum((matrix[row, column] * c for column, c in coordinates.items()), acb(0))

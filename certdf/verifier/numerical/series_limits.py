"""The limit of a series that is continued from its centre along a route (spec/numerical.md, Claims, `value`)."""

from __future__ import annotations

from math import factorial
from typing import TYPE_CHECKING, Any

from flint import acb, fmpq

from ..exact.series import Series
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.ring import ZERO, Operator, Scalar
from ..kernel.statement import Printer
from ..kernel.stops import Rejection, require
from .constants import Constant
from .exponents import Monomial, monomials
from .routes import Route
from .scalar_values import ball_of, is_at
from .step_matrices import route_matrix

if TYPE_CHECKING:
    from ..branched.parts import Branched


def read_series(position: Any, graph: Graph) -> Node:
    """A series or a branched series."""
    node = graph.node(position)
    require(node.kind != "sequence", f"node {position} is not a series")
    return node


def as_branched(series: Any) -> Branched:
    from ..branched.parts import lifted  # A claim on a Laurent series does not load these rules.

    return lifted(series) if isinstance(series, Series) else series


def equation_of(series: Node) -> Operator:
    if isinstance(series, Series):
        operator = series.equation.operator if series.equation else None
    else:
        operator = as_branched(series).operator
    if operator is None:
        raise Rejection("the series has no equation")
    return operator


def branch_lines(printer: Printer, series: Node) -> list[str]:
    """What the statement says of the branch of a branched series."""
    line = (
        f"where the powers and logarithms of {printer.local} in the series have arg in (-Pi, Pi] on the first segment"
    )
    return [] if isinstance(series, Series) else [line]


def has_pole(series: Node) -> bool:
    return any(map(series.term, range(series.low, 0)))


def coefficient(series: Node, exponent: Scalar, log: int = 0) -> Scalar:
    """That of (z − c)^exponent·log(z − c)^log."""
    if isinstance(series, Series) and isinstance(exponent, fmpq):
        return series.term(int(exponent.p)) if exponent.q == 1 and not log else ZERO
    return as_branched(series).coefficient(exponent, log)


def has_limit_at_centre(graph: Graph, series: Node) -> bool:
    """Whether each term is shown to be constant, or to have an exponent with a positive real part."""
    if isinstance(series, Series):
        return not has_pole(series)
    for exponent, log, part in as_branched(series).parts:
        n = part.low
        while not ball_of(graph, exponent + n, "an exponent").real > 0:
            if part.term(n) and (log or exponent + n):
                return False
            n += 1
    return True


def value_at_origin(graph: Graph, series: Node) -> acb:
    centre = Printer(graph).quotient(graph.centre)
    ball_of(graph, graph.centre, "the centre")
    require(has_limit_at_centre(graph, series), f"the series has a pole at {centre}, or another term without a limit")
    return ball_of(graph, coefficient(series, ZERO))


def require_start(graph: Graph, path: list[Constant]) -> None:
    centre = Printer(graph).quotient(graph.centre)
    require(is_at(graph, path[0], graph.centre), f"the path does not start at {centre}")


def coordinate(graph: Graph, series: Node, monomial: Monomial) -> acb:
    """k! times the coefficient of (z − c)^ν·log(z − c)^k. With rational exponents only, it is 0 at an irrational ν."""
    exponent = monomial.exponent.scalar()
    if exponent is not None:
        return ball_of(graph, coefficient(series, exponent, monomial.log)) * factorial(monomial.log)
    if not isinstance(series, Series):
        exponents = [graph.ring.lift(part.exponent).scalar() for part in as_branched(series).parts]
        require(all(isinstance(e, fmpq) for e in exponents), "an irrational exponent of the series must be listed")
    return acb(0)


def limit(graph: Graph, series: Node, route: Route) -> acb:
    """The limit along a route for an equation of the series.

    At the centre, its coordinates are its coefficients on the monomials. If each monomial at the end is 1 or has
    Re ν > 0, the limit is the coordinate on 1, or 0 if there is no such monomial.
    """
    require_start(graph, route.path)
    if not route.steps:
        return value_at_origin(graph, series)
    ends = monomials(route.end_classes)
    for monomial in ends:
        require(monomial.is_one() or monomial.exponent.ball().real > 0, "a monomial at the end may have no limit")
    coordinates = [coordinate(graph, series, monomial) for monomial in monomials(route.start_classes)]
    # The matrix is computed even if the limit is 0, because that checks the steps.
    matrix = route_matrix(route)
    rows = [row for row, monomial in enumerate(ends) if monomial.is_one()]
    return sum((matrix[row, column] * c for row in rows for column, c in enumerate(coordinates)), acb(0))

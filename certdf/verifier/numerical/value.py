"""The claim `value` (spec/numerical.md, Claims)."""

from flint import acb, ctx

from ..exact.series import Series
from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.statement import Theorem
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, null, typed
from .balls import Ball, working_precision
from .constants import Constants, at_pi
from .local_bases import Structure, monomials
from .routes import Route, read_obstacles

ERROR_NOTE = "where +/- bounds the error of the real and of the imaginary part"


def require_no_pole(series: Node, message: str) -> None:
    require(not any(map(series.term, range(series.low, 0))), message)


def coefficient(graph: Graph, series: Series, index: int) -> acb:
    term = graph.ring.lift(series.term(index))
    return acb(at_pi(graph, term.numerator) / at_pi(graph, term.denominator))


def value_at_origin(graph: Graph, series: Series) -> acb:
    require_no_pole(series, "the series has a pole at 0")
    return coefficient(graph, series, 0)


def limit(graph: Graph, series: Series, route: Route) -> acb:
    """The limit of the series, continued along the route."""
    require(route.path[0].parts == (0, 0), "the path does not start at 0")
    if len(route.path) == 1:
        return value_at_origin(graph, series)
    zero, ends, coordinates = route.structure.zero, monomials(route.end_classes), {}
    for exponent, k in ends:
        require((exponent, k) == (zero, 0) or exponent.ball().real > 0, "a monomial at the end may have no limit")
    for column, (exponent, k) in enumerate(monomials(route.start_classes)):
        if exponent.roots is zero.roots and k == 0:
            coordinates[column] = coefficient(graph, series, exponent.shift)
    # The matrix is computed even if the limit is 0, because that checks the steps.
    matrix, rows = route.matrix(), [row for row, monomial in enumerate(ends) if monomial == (zero, 0)]
    return sum((matrix[row, column] * c for row in rows for column, c in coordinates.items()), acb(0))


def describe(route: Route, subject: str) -> str:
    kind = "limit" if route.structure.vanishing(route.path[-1]) else "value"
    return f"the {kind} at {route.path[-1].text} of {subject} continued along {route}"


def principal_claim(graph: Graph, series: Series, route: Route | None) -> tuple[list[str], list[str]]:
    """The kinds of the continued nodes, and the line that the statement gains if there is a guard."""
    from .branches import Formula

    with located("principal values"):
        formula = Formula(graph, series, route is None or len(route.path) <= 2)
        if route and route.steps:
            formula.check(route.structure, [route.path])
        else:
            formula.check_at_origin()
    where = "on the path" if route and route.steps else "near 0"
    line = f"where roots, logarithms and other named functions keep their principal values {where}"
    return sorted(formula.continued), [line] if formula.guards else []


def check_constant_term(graph: Graph, fields: Fields, series: Series) -> Theorem:
    """A claim without a route needs no equation."""
    printer = Constants(graph).printer
    for key in ("route", "minus"):
        fields.get(key, null)
    require(not fields.get("apparent", typed, list), "there is no route that could pass an apparent point")
    principal = bool(fields.if_present("principal", typed, bool))
    continued, notes = principal_claim(graph, series, None) if principal else (None, [])
    with ctx.workprec(working_precision(fields, graph.budget)):
        ball = fields.get("ball", Ball, graph.budget)
        ball.require_contains(value_at_origin(graph, series), "the value")
    subject = printer.expression(series)
    lines = [printer.statement(f"the value at 0 of the series {subject} at 0 lies in {ball}"), *notes, ERROR_NOTE]
    data = {"subject": subject.string, "path": ["0"], "minus": None, "principal": principal, "continued": continued}
    return Theorem("proved", "\n".join(lines), "the constant term", {**data, "ball": ball.data()})


def check_value(graph: Graph, fields: Fields) -> Theorem:
    budget, constants, series = graph.budget, Constants(graph), fields.get("node", graph.series)
    if fields.unread.get("route", ()) is None:
        return check_constant_term(graph, fields, series)
    if series.equation is None:
        raise Rejection("the series has no equation")
    with ctx.workprec(working_precision(fields, budget)):
        structure = Structure(series.equation.operator, constants.table)
        obstacles, ball = read_obstacles(fields, constants, structure), fields.get("ball", Ball, budget)
        route = fields.get("route", Route, constants, structure, obstacles)
        minus = fields.optional("minus", lambda value: Route(value, constants, structure, obstacles))
        principal = bool(fields.if_present("principal", typed, bool))
        require(minus is None or not principal, "a difference of two values cannot be claimed principal")
        continued, notes = principal_claim(graph, series, route) if principal else (None, [])
        with located("route"):
            value = limit(graph, series, route)
        with located("minus"):
            value -= limit(graph, series, minus) if minus else 0
        ball.require_contains(value, "the value")

    subject = constants.printer.expression(series)
    claim = describe(route, f"the series {subject} at 0")
    if minus:
        claim += f", minus {describe(minus, 'the same series')},"
    lines = [constants.printer.statement(f"{claim} lies in {ball}"), *notes, ERROR_NOTE]
    data = {
        "subject": subject.string,
        "path": route.texts(),
        "minus": minus.texts() if minus else None,
        "principal": principal,
        "continued": continued,
        "ball": ball.data(),
    }
    return Theorem("proved", "\n".join(lines), route.method(minus), data)

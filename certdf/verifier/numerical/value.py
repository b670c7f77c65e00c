"""The claim `value` (spec/numerical.md, Claims)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import ctx

from ..exact.series import Series
from ..kernel.graph import Graph
from ..kernel.statement import Printer, Theorem
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields, null, typed
from .balls import ERROR_NOTE, Ball, working_precision
from .constants import Constants
from .routes import Route, method, read_obstacles, read_route
from .series_limits import limit, value_at_origin
from .structure import Structure

if TYPE_CHECKING:
    from .guards import Formula


def check_value(graph: Graph, fields: Fields) -> Theorem:
    """The ball contains the limit of the series along `route`, less that along `minus` (spec/numerical.md, `value`).

    If `principal` is true, that number is also the limit of the formula.
    """
    series = fields.get("node", graph.series)
    if fields.unread.get("route", ()) is None:
        return check_constant_term(graph, fields, series)
    if series.equation is None:
        raise Rejection("the series has no equation")
    constants = Constants(graph)
    with ctx.workprec(working_precision(fields, graph.budget)):
        structure = Structure(series.equation.operator, constants.table)
        obstacles = read_obstacles(fields, constants, structure)
        ball = fields.get("ball", Ball, graph.budget)
        route = fields.get("route", read_route, constants, structure, obstacles)
        minus = fields.optional("minus", lambda value: read_route(value, constants, structure, obstacles))
        formula = None
        if fields.if_present("principal", typed, bool):
            require(minus is None, "a difference of two values cannot be claimed principal")
            formula = principal_formula(graph, series, route)
        with located("route"):
            value = limit(graph, series, route)
        with located("minus"):
            value -= limit(graph, series, minus) if minus else 0
        ball.require_contains(value, "the value")

    subject = constants.printer.expression(series).string
    claim = describe(route, f"the series {subject} at 0")
    if minus:
        claim += f", minus {describe(minus, 'the same series')},"
    statement = statement_of(constants.printer, claim, ball, formula, "on the path" if route.steps else "near 0")
    data = data_of(subject, route.texts(), minus, formula, ball)
    return Theorem("proved", statement, method(route, minus) if minus else method(route), data)


def check_constant_term(graph: Graph, fields: Fields, series: Series) -> Theorem:
    """With no route, the series needs no equation. It has no pole, and the ball contains its constant term."""
    fields.get("route", null)
    fields.get("minus", null)
    require(not fields.get("apparent", typed, list), "there is no route that could pass an apparent point")
    formula = principal_formula(graph, series, None) if fields.if_present("principal", typed, bool) else None
    with ctx.workprec(working_precision(fields, graph.budget)):
        ball = fields.get("ball", Ball, graph.budget)
        ball.require_contains(value_at_origin(graph, series), "the value")

    printer = Printer(graph)
    subject = printer.expression(series).string
    statement = statement_of(printer, f"the value at 0 of the series {subject} at 0", ball, formula, "near 0")
    return Theorem("proved", statement, "the constant term", data_of(subject, ["0"], None, formula, ball))


def principal_formula(graph: Graph, series: Series, route: Route | None) -> Formula:
    """The path is principal for the series or, if there is no segment, the series is principal at 0."""
    from .branches import principal_along, principal_at_origin  # Other claims do not load these rules.

    with located("principal values"):
        if route and route.steps:
            return principal_along(graph, series, route.structure, [route.path])
        return principal_at_origin(graph, series)


def describe(route: Route, subject: str) -> str:
    end = route.path[-1]
    kind = "limit" if route.structure.vanishing(end) else "value"
    return f"the {kind} at {end.text} of {subject} continued along {route}"


def statement_of(printer: Printer, claim: str, ball: Ball, formula: Formula | None, where: str) -> str:
    lines = [printer.statement(f"{claim} lies in {ball}")]
    if formula and formula.guards:
        lines.append(f"where roots, logarithms and other named functions keep their principal values {where}")
    return "\n".join([*lines, ERROR_NOTE])


def data_of(subject: str, path: list[str], minus: Route | None, formula: Formula | None, ball: Ball) -> dict[str, Any]:
    return {
        "subject": subject,
        "path": path,
        "minus": minus.texts() if minus else None,
        "principal": formula is not None,
        "continued": formula.continued if formula else None,
        "ball": ball.data(),
    }

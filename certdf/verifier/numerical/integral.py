"""The claim `integral` (spec/numerical.md, Claims)."""

from flint import ctx, fmpq

from ..kernel.graph import Graph
from ..kernel.statement import Theorem, call
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields
from .balls import Ball, working_precision
from .branches import Formula, unwrapped
from .constants import Constant, Constants, rational
from .local_bases import Structure
from .routes import Route, read_obstacles
from .value import ERROR_NOTE, limit, require_no_pole


def may_hold_origin(lower: Constant, upper: Constant) -> bool:
    """For bounds on one line through 0: whether 0 may be on the segment. Others are rejected."""
    if lower.parts and upper.parts:
        (a, b), (c, d) = lower.parts, upper.parts
        require(a * d == b * c, "the bounds are not on one line through 0")
        return bool(a * c + b * d <= 0)
    product = lower.ball() * upper.ball().conjugate()
    require(product.imag.is_zero(), "the bounds are not shown to be on one line through 0")
    return not product.real > 0


def point_between(constants: Constants, lower: Constant, upper: Constant, share: fmpq) -> Constant:
    """(1 - share)·lower + share·upper."""
    require(0 < share < 1, "the share is not strictly between 0 and 1")
    if lower.parts and upper.parts:
        return constants.gaussian(*[(1 - share) * a + share * b for a, b in zip(lower.parts, upper.parts, strict=True)])
    weighted = [[constants.gaussian(weight, fmpq(0)), end] for weight, end in ((1 - share, lower), (share, upper))]
    return constants.operation("add", [constants.operation("multiply", factors) for factors in weighted])


def check_integral(graph: Graph, fields: Fields) -> Theorem:
    budget, constants, antiderivative = graph.budget, Constants(graph), fields.get("node", graph.series)
    require(unwrapped(antiderivative).keys["op"] == "integral", "the node is not an integral")
    integrand = unwrapped(antiderivative).keys["series"]
    if antiderivative.equation is None:
        raise Rejection("the series has no equation")
    with ctx.workprec(working_precision(fields, budget)):
        structure = Structure(antiderivative.equation.operator, constants.table)
        obstacles, ball = read_obstacles(fields, constants, structure), fields.get("ball", Ball, budget)
        routes = [fields.get(key, Route, constants, structure, obstacles) for key in ("route", "minus")]
        upper, lower = [route.path[-1] for route in routes]
        share = fields.optional("share", lambda value: rational(value, budget))
        require(all(route.path[0].parts == (0, 0) for route in routes), "the path does not start at 0")
        if share is None:
            require(all(len(route.path) <= 2 for route in routes), "a path is not straight")
            if may_hold_origin(lower, upper):
                require_no_pole(integrand, "the integrand has a pole at 0, which may be on the segment")
        else:
            between = point_between(constants, lower, upper, share)
            for route in routes:
                joins = len(route.path) == 3 and route.path[1].text == between.text
                require(joins, "a path does not join the segment at the given share")
        with located("principal values"):
            formula = Formula(graph, integrand, share is None)
            formula.check(structure, [route.path for route in routes])
        with located("route"):
            value = limit(graph, antiderivative, routes[0])
        with located("minus"):
            value -= limit(graph, antiderivative, routes[1])
        ball.require_contains(value, "the integral")

    printer = constants.printer
    subject = printer.expression(integrand)
    lines = [
        printer.statement(f"{call('integral', subject, printer.z, lower.text, upper.text)} lies in {ball}"),
        "where the integral is along the segment and converges absolutely",
        "where roots, logarithms and other named functions take their principal values",
    ]
    if formula.continued:
        ways = f"{routes[0]} and {routes[1]}"
        lines.append(
            f"where infinite sums, solutions of equations and their integrals are continued from 0 along {ways}"
        )
    data = {
        "subject": subject.string,
        "variable": graph.variable,
        "lower": lower.text.string,
        "upper": upper.text.string,
        "path": routes[0].texts(),
        "minus": routes[1].texts(),
        "principal": True,
        "continued": sorted(formula.continued),
        "ball": ball.data(),
    }
    return Theorem("proved", "\n".join([*lines, ERROR_NOTE]), routes[0].method(routes[1]), data)

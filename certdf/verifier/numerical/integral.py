"""The claim `integral` (spec/numerical.md, Claims)."""

from flint import ctx, fmpq

from ..kernel.graph import Graph
from ..kernel.node import Node
from ..kernel.statement import Printer, Theorem, call
from ..kernel.stops import Rejection, located, require
from ..kernel.syntax import Fields
from .balls import ERROR_NOTE, Ball, working_precision
from .branches import principal_along
from .constants import Constant, Constants, rational
from .guards import Formula, unwrapped
from .routes import Route, method, read_obstacles, read_route
from .series_limits import has_pole, limit
from .structure import Structure


def check_integral(graph: Graph, fields: Fields) -> Theorem:
    """The integral of the formula f from a to b converges absolutely to G(b) − G(a) (spec/numerical.md, `integral`).

    For that, the two paths from 0 must cover the segment, agree where they overlap and be principal for f, and the
    antiderivative G must have a limit along each.
    """
    budget, constants = graph.budget, Constants(graph)
    antiderivative = fields.get("node", graph.series)
    keys = unwrapped(antiderivative).keys
    require(keys["op"] == "integral", "the node is not an integral")
    integrand = keys["series"]
    if antiderivative.equation is None:
        raise Rejection("the series has no equation")
    with ctx.workprec(working_precision(fields, budget)):
        structure = Structure(antiderivative.equation.operator, constants.table)
        obstacles = read_obstacles(fields, constants, structure)
        ball = fields.get("ball", Ball, budget)
        to_upper = fields.get("route", read_route, constants, structure, obstacles)
        to_lower = fields.get("minus", read_route, constants, structure, obstacles)
        share = fields.optional("share", lambda value: rational(value, budget))
        paths = [to_upper.path, to_lower.path]
        require(all(path[0].is_origin() for path in paths), "the path does not start at 0")
        lower, upper = to_lower.path[-1], to_upper.path[-1]
        if share is None:
            require_straight(paths, lower, upper, integrand)
        else:
            require_joined(paths, point_between(constants, lower, upper, share))
        with located("principal values"):
            formula = principal_along(graph, integrand, structure, paths)
        with located("route"):
            value = limit(graph, antiderivative, to_upper)
        with located("minus"):
            value -= limit(graph, antiderivative, to_lower)
        ball.require_contains(value, "the integral")
    return theorem_of(graph, constants.printer, formula, to_lower, to_upper, ball)


def require_straight(paths: list[list[Constant]], lower: Constant, upper: Constant, integrand: Node) -> None:
    """With no share, the paths lie on one line through 0. If the segment may hold 0, f has no pole there."""
    require(all(len(path) <= 2 for path in paths), "a path is not straight")
    if may_hold_origin(lower, upper):
        require(not has_pole(integrand), "the integrand has a pole at 0, which may be on the segment")


def may_hold_origin(lower: Constant, upper: Constant) -> bool:
    """Whether a·conj(b) may fail to be positive. Bounds for which it is not shown to be real are rejected."""
    a, b = lower.parts, upper.parts
    if a and b:
        require(a.real * b.imaginary == a.imaginary * b.real, "the bounds are not on one line through 0")
        return bool(a.real * b.real + a.imaginary * b.imaginary <= 0)
    product = lower.ball() * upper.ball().conjugate()
    require(product.imag.is_zero(), "the bounds are not shown to be on one line through 0")
    return not product.real > 0


def require_joined(paths: list[list[Constant]], between: Constant) -> None:
    """With a share, each path goes from 0 to this point of the segment, and from there to its bound."""
    for path in paths:
        require(len(path) == 3 and path[1].text == between.text, "a path does not join the segment at the given share")


def point_between(constants: Constants, lower: Constant, upper: Constant, share: fmpq) -> Constant:
    """(1 − t)·a + t·b, for the share t."""
    require(0 < share < 1, "the share is not strictly between 0 and 1")
    rest = 1 - share
    a, b = lower.parts, upper.parts
    if a and b:
        return constants.gaussian(rest * a.real + share * b.real, rest * a.imaginary + share * b.imaginary)

    def weighted(weight: fmpq, bound: Constant) -> Constant:
        return constants.operation("multiply", [constants.gaussian(weight, fmpq(0)), bound])

    return constants.operation("add", [weighted(rest, lower), weighted(share, upper)])


def theorem_of(
    graph: Graph, printer: Printer, formula: Formula, to_lower: Route, to_upper: Route, ball: Ball
) -> Theorem:
    subject = printer.expression(formula.root)
    lower, upper = to_lower.path[-1].text, to_upper.path[-1].text
    lines = [
        printer.statement(f"{call('integral', subject, printer.z, lower, upper)} lies in {ball}"),
        "where the integral is along the segment and converges absolutely",
        "where roots, logarithms and other named functions take their principal values",
    ]
    if formula.continued:
        lines.append(
            "where infinite sums, solutions of equations and their integrals are continued from 0"
            f" along {to_upper} and {to_lower}"
        )
    data = {
        "subject": subject.string,
        "variable": graph.variable,
        "lower": lower.string,
        "upper": upper.string,
        "path": to_upper.texts(),
        "minus": to_lower.texts(),
        "principal": True,
        "continued": formula.continued,
        "ball": ball.data(),
    }
    return Theorem("proved", "\n".join([*lines, ERROR_NOTE]), method(to_upper, to_lower), data)

"""Certified values and limits of a series."""

from collections.abc import Sequence

from flint import acb, acb_mat, ctx

from certdf import limits
from certdf.algebra.decimals import BITS_PER_DIGIT, claimed_ball, decade, magnitude
from certdf.algebra.numbers import Number, as_integer, at_pi, rational
from certdf.algebra.ratio import Ratio
from certdf.continuation import route_matrices
from certdf.continuation.equation import Equation
from certdf.continuation.route_matrices import Continued
from certdf.errors import InputError, Undecided
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, parameters
from certdf.holonomic.theorems.encoding import Encoder, Json

ORIGIN = rational(0)
_ZERO_DIGITS = 1000


class NoLimit(InputError):
    def __init__(self, point: Number) -> None:
        super().__init__(point)
        self.point = point

    def __str__(self) -> str:
        return f"the function has no finite limit at the singular point {self.point}"


def certify_value(node: Node, names: Names, paths: Sequence[Sequence[Number]], digits: int) -> Json:
    """The value at the end of the first path, less that at the end of the second if there is one."""
    if free := sorted(parameters(node) - {"Pi"}):
        raise InputError(f"the series has the parameter {free[0]}; give it a rational value")
    workspace = Workspace(names, reduce_from=2)
    paths = [route_matrices.without_repeats(path) for path in paths]
    if [ORIGIN] in paths and workspace.terms.series.pole_order(node):
        raise NoLimit(ORIGIN)
    if paths == [[ORIGIN]]:
        return _constant_term(workspace, node, digits)
    node = workspace.stand_ins.smallest(node)  # a smaller equation has fewer singular points to avoid
    operator = workspace.equation(node, least_order=1)
    if any("Pi" in coefficient.names() for coefficient in operator):
        raise Undecided("the differential equation of this series involves Pi, and must have rational coefficients")
    equation = Equation(operator)
    # The coefficients of a Laurent series are its coordinates on the integer powers.
    indices = [None if m.log else as_integer(m.exponent) for m in equation.basis(ORIGIN).monomials]
    workspace.speed_up(node, max(filter(None, indices), default=0))
    start = [Ratio.of(0) if index is None else workspace.value(node, index) for index in indices]

    bits = route_matrices.first_precision(equation, digits)
    while True:
        routes = [route_matrices.continue_along(equation, path, bits) for path in paths]
        with ctx.workprec(bits + 32):
            column = acb_mat([[at_pi(coordinate)] for coordinate in start])
            ends = [
                _limit(equation, path[-1], route.matrix * column) if len(path) > 1 else at_pi(workspace.value(node, 0))
                for path, route in zip(paths, routes, strict=True)
            ]
            value = ends[0] - sum(ends[1:], acb(0))
        unit = _unit(value, digits, routes)
        missing = None if unit is None else route_matrices.missing_bits(value, unit)
        if unit is not None and missing is not None and missing <= 0:
            break
        bits = route_matrices.raised_precision(bits, None if value.contains(0) else missing)

    encoder = Encoder(workspace, node)
    apparent = sorted({tuple(polynomial) for route in routes for polynomial in route.apparent})
    claim = {
        "kind": "value",
        "node": encoder.position(node),
        "apparent": [list(polynomial) for polynomial in apparent],
        "precision": max(route.precision for route in routes),
        "route": routes[0].route,
        "minus": routes[1].route if len(routes) > 1 else None,
        "ball": {"re": "0", "im": "0", "rad": "0"} if value.is_zero() else claimed_ball(value, unit),
    }
    return encoder.certificate(claim)


def _constant_term(workspace: Workspace, node: Node, digits: int) -> Json:
    """The value at 0, for which the series needs no equation."""
    limits.check_digits(digits)
    workspace.admit(node)
    term = workspace.value(node, 0)
    ball, bits = {"re": "0", "im": "0", "rad": "0"}, int(digits * BITS_PER_DIGIT) + 64
    while term:
        with ctx.workprec(bits):
            value = at_pi(term)
        if value.rel_accuracy_bits() > digits * BITS_PER_DIGIT + route_matrices.MARGIN + 8:
            ball = claimed_ball(value, decade(value.real.abs_lower()) - digits)
            break
        bits = route_matrices.raised_precision(bits, None)
    encoder = Encoder(workspace, node)
    claim = {"kind": "value", "node": encoder.position(node), "apparent": [], "precision": bits}
    return encoder.certificate({**claim, "route": None, "minus": None, "ball": ball})


def _limit(equation: Equation, point: Number, coordinates: acb_mat) -> acb:
    pairs = list(zip(equation.basis(point).monomials, coordinates.entries(), strict=True))
    unbounded = [c for monomial, c in pairs if not monomial.is_one() and not monomial.exponent.ball().real > 0]
    if any(not coordinate.contains(0) for coordinate in unbounded):
        raise NoLimit(point)
    if unbounded and all(coordinate.is_finite() for coordinate in unbounded):
        raise Undecided(
            f"other solutions of the equation have no limit at the singular point {point},"
            " and a ball around 0 cannot prove that this one has no part of them"
        )
    return next(
        (coordinate for monomial, coordinate in pairs if monomial.is_one()), acb("nan") if unbounded else acb(0)
    )


def _unit(value: acb, digits: int, routes: Sequence[Continued]) -> int | None:
    """The power of 10 to claim as radius. A value that may be 0, far below its ingredients, gets an absolute one."""
    if not value.is_finite():
        return None
    size = value.real.abs_lower().max(value.imag.abs_lower())
    if size > 0:
        return decade(size) - digits
    ingredients = max(magnitude(abs(entry)) for route in routes for entry in route.matrix.entries())
    return -max(_ZERO_DIGITS * limits.current_effort(), 2 * digits, int(2 * ingredients / BITS_PER_DIGIT))

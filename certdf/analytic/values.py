"""Certified values, limits and definite integrals of a series."""

from collections.abc import Sequence

from flint import acb, acb_mat, ctx

from certdf import limits
from certdf.algebra.decimals import BITS_PER_DIGIT, claimed_ball, decade, magnitude
from certdf.algebra.numbers import Gaussian, Number, apply, at_pi, rational
from certdf.algebra.ratio import Ratio
from certdf.analytic import continuation
from certdf.analytic.continuation import Continued, Json
from certdf.analytic.equation import Equation
from certdf.analytic.local_basis import Monomial
from certdf.errors import InputError, Undecided
from certdf.holonomic.encoding import Encoder
from certdf.holonomic.nodes import Node
from certdf.holonomic.text import Names, parameters
from certdf.holonomic.workspace import Workspace

ORIGIN = rational(0)
_ZERO_DIGITS = 1000


def integration_paths(lower: Number, upper: Number) -> list[list[Number]]:
    """Paths from 0 to the two bounds that together follow the segment between them."""
    if lower == upper:
        return [[ORIGIN, upper]] * 2
    with ctx.workprec(128):
        quotient = (upper.ball() / lower.ball()) if ORIGIN not in (lower, upper) else acb(-1)
    if quotient.real < 0 and quotient.imag.contains(0):
        return [[ORIGIN, upper], [ORIGIN, lower]]
    middle = apply("divide", apply("add", lower, upper), rational(2))
    return [[ORIGIN, middle, upper], [ORIGIN, middle, lower]]


def certify_value(node: Node, names: Names, paths: Sequence[Sequence[Number]], digits: int) -> Json:
    """The value at the end of the first path, less that at the end of the second if there is one."""
    if free := sorted(parameters(node) - {"Pi"}):
        raise InputError(f"the series has the parameter {free[0]}; give it a rational value")
    workspace = Workspace(names, reduce_from=2)
    node = workspace.stand_ins.smallest(node)  # a smaller equation has fewer singular points to avoid
    operator = workspace.equation(node, least_order=1)
    if any("Pi" in coefficient.names() for coefficient in operator):
        raise Undecided("the differential equation of this series involves Pi, and must have rational coefficients")
    equation = Equation(operator)
    paths = [continuation.without_repeats(path) for path in paths]
    indices = [_index(monomial) for monomial in equation.basis(ORIGIN).monomials]
    workspace.speed_up(node, max(filter(None, indices), default=0))
    start = [Ratio.of(0) if index is None else workspace.value(node, index) for index in indices]

    bits = continuation.first_precision(equation, digits)
    while True:
        routes = [continuation.continue_along(equation, path, bits) for path in paths]
        with ctx.workprec(bits + 32):
            column = acb_mat([[at_pi(coordinate)] for coordinate in start])
            ends = [
                _limit(equation, path[-1], route.matrix * column) for path, route in zip(paths, routes, strict=True)
            ]
            value = ends[0] - sum(ends[1:], acb(0))
        unit = _unit(value, digits, routes)
        missing = None if unit is None else continuation.missing_bits(value, unit)
        if unit is not None and missing is not None and missing <= 0:
            break
        bits = continuation.raised_precision(bits, None if value.contains(0) else missing)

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


def _index(monomial: Monomial) -> int | None:
    """The coefficient of a Laurent series that is its coordinate on the monomial."""
    exponent = monomial.exponent
    is_plain = monomial.log == 0 and isinstance(exponent, Gaussian) and exponent.im == 0 and exponent.re.q == 1
    return int(exponent.re.p) if is_plain and isinstance(exponent, Gaussian) else None


def _limit(equation: Equation, point: Number, coordinates: acb_mat) -> acb:
    pairs = list(zip(equation.basis(point).monomials, coordinates.entries(), strict=True))
    unbounded = [c for monomial, c in pairs if not monomial.is_one() and not monomial.exponent.ball().real > 0]
    if any(not coordinate.contains(0) for coordinate in unbounded):
        raise InputError(f"the function has no finite limit at the singular point {point}")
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

"""Certified definite integrals, as differences of an antiderivative that is continued from 0."""

from flint import ctx, fmpq

from certdf.algebra.numbers import Formula, Gaussian, Number, rational
from certdf.continuation import values
from certdf.continuation.crossings import Crossing
from certdf.continuation.values import ORIGIN, NoLimit
from certdf.errors import CertdfError, InputError
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names
from certdf.holonomic.theorems.encoding import Json
from certdf.holonomic.unrolling.terms import Terms

# Where the way from 0 joins the segment. The later ones serve if an earlier way meets a singular point.
_SHARES = (fmpq(1, 2), fmpq(2, 7), fmpq(8, 11))


def certify_integral(integrand: Node, names: Names, lower: Number, upper: Number, digits: int) -> Json:
    """The verifier alone decides whether the series is the formula with principal branches."""
    collinear, holds_origin = _position(lower, upper)
    if holds_origin and Terms(names).series.pole_order(integrand):
        raise _divergence(ORIGIN)
    for share in [None] if collinear else _SHARES:
        way = [ORIGIN] if share is None else [ORIGIN, _between(lower, upper, share)]
        if share is not None and _may_be_origin(way[1]):
            continue
        try:
            data = values.certify_value(nodes.Integral(integrand), names, [[*way, upper], [*way, lower]], digits)
        except NoLimit as error:
            raise _divergence(error.point) from None
        except Crossing as crossing:
            point = crossing.point
            continue
        data["claim"] |= {"kind": "integral", "share": None if share is None else str(share)}
        return data
    if holds_origin and _has_no_limit(nodes.Integral(integrand), names, point):
        raise _divergence(point)
    raise InputError(
        f"the singular point {point} lies between the bounds, or between them and 0, so the integral may diverge."
        " For an integral that goes around it, evaluate integral(f, z) at each bound along a path, and subtract"
    )


def _divergence(point: Number) -> InputError:
    return InputError(f"the integrand, continued from 0, is not integrable at {point}, so its integral diverges")


def _position(lower: Number, upper: Number) -> tuple[bool, bool]:
    """Whether the bounds are certainly on one line through 0, and whether 0 may then be on the segment."""
    if isinstance(lower, Gaussian) and isinstance(upper, Gaussian):
        collinear = lower.re * upper.im == lower.im * upper.re
        return collinear, collinear and lower.re * upper.re + lower.im * upper.im <= 0
    with ctx.workprec(256):
        product = lower.ball() * upper.ball().conjugate()
    return product.imag.is_zero(), product.imag.is_zero() and not product.real > 0


def _between(lower: Number, upper: Number, share: fmpq) -> Number:
    """In the spelling that the verifier expects."""
    if isinstance(lower, Gaussian) and isinstance(upper, Gaussian):
        return Gaussian(lower.re + share * (upper.re - lower.re), lower.im + share * (upper.im - lower.im))
    terms = (Formula("multiply", (rational(weight), end)) for weight, end in ((1 - share, lower), (share, upper)))
    return Formula("add", tuple(terms))


def _may_be_origin(point: Number) -> bool:
    with ctx.workprec(256):
        return bool(point.ball().contains(0))


def _has_no_limit(antiderivative: Node, names: Names, point: Number) -> bool:
    try:
        values.certify_value(antiderivative, names, [[ORIGIN, point]], 1)
    except CertdfError as error:
        return isinstance(error, NoLimit)
    return False

"""Certified definite integrals, as differences of an antiderivative that is continued from the centre."""

from flint import ctx, fmpq

from certdf.algebra.numbers import Formula, Gaussian, Number, rational
from certdf.algebra.ratio import ZERO
from certdf.continuation import values
from certdf.continuation.crossings import Crossing, is_off_segment
from certdf.continuation.field_numbers import respelled
from certdf.continuation.subjects import Subject
from certdf.continuation.values import NoLimit
from certdf.errors import CertdfError, InputError, Undecided
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names
from certdf.holonomic.theorems.encoding import Json

# Where the way from the centre joins the segment. The later ones serve if an earlier way meets a singular point.
_SHARES = (fmpq(1, 2), fmpq(2, 7), fmpq(8, 11))


class Divergence(InputError):
    """The series is not integrable at the point. Nor is the formula, if one of the `paths` is principal for it."""

    def __init__(self, point: Number, *paths: list[Number]) -> None:
        super().__init__(point, *paths)
        self.point, self.paths = point, paths

    def __str__(self) -> str:
        centre = self.paths[0][0]
        return f"the integrand, continued from {centre}, is not integrable at {self.point}, so its integral diverges"


def certify_integral(integrand: Node, names: Names, lower: Number, upper: Number, digits: int) -> Json:
    """The verifier alone decides whether the series is the formula with principal branches."""
    centre = values.centre_of(integrand, names)
    lower, upper = (respelled(bound, [centre]) for bound in (lower, upper))
    collinear, holds_centre = _position(centre, lower, upper)
    subject = Subject(Workspace(names), integrand, is_integrated=True)
    if holds_centre and not subject.has_limit():
        raise Divergence(centre, [centre, upper], [centre, lower])
    # No node stands for an antiderivative that has a logarithm or a fractional power.
    has_no_node = subject.is_branched or bool(subject.coordinate(ZERO, 1))
    node = integrand if has_no_node else nodes.Integral(integrand)

    def certify(paths: list[list[Number]], digits: int) -> Json:
        return values.certify_value(node, names, paths, digits, is_integrated=has_no_node)

    for share in [None] if collinear else _SHARES:
        way = [centre] if share is None else [centre, _between(lower, upper, share)]
        if share is not None and _may_be_equal(centre, way[1]):
            continue
        try:
            data = certify([[*way, upper], [*way, lower]], digits)
        except NoLimit as error:
            raise Divergence(error.point, [*way, error.point]) from None
        except Crossing as crossing:
            point = crossing.point
            continue
        data["claim"] |= {"kind": "integral", "share": None if share is None else str(share)}
        data["claim"] |= {"integrand": True} if has_no_node else {}
        return data if share is None else _joined(data)
    if _is_between(lower, upper, point):
        # The last leg is on the segment, so that a principal path ends with the integrand's own branch.
        for path in [[centre, point]] if collinear else [[centre, lower, point], [centre, upper, point]]:
            try:
                certify([path], 1)
            except CertdfError as error:
                if isinstance(error, NoLimit) and error.point == point:
                    raise Divergence(point, path) from None
    advice = ". To go around it, evaluate integral(f, z) at each bound along a path, and subtract"
    advice *= has_typed_antiderivative(integrand, names)
    if is_off_segment(lower, upper, point):
        raise Undecided(
            f"certdf continues the integrand from {centre}, and the singular point {point} lies on the way to the"
            f" bounds{advice}"
        )
    raise Undecided(
        f"the integrand's equation has the singular point {point} between the bounds. certdf cannot continue through"
        f" it, nor show that the integral diverges{advice}"
    )


def has_typed_antiderivative(integrand: Node, names: Names) -> bool:
    """Whether integral(f, z) can be evaluated."""
    subject = Subject(Workspace(names), integrand, is_integrated=True)
    return not (names.centre or subject.is_branched or subject.coordinate(ZERO, 1))


def first_vertices(centre: Number, lower: Number, upper: Number) -> list[Number]:
    """The points towards which the paths of this integral may leave the centre."""
    lower, upper = (respelled(bound, [centre]) for bound in (lower, upper))
    if _position(centre, lower, upper)[0]:
        return [lower, upper]
    joints = (_between(lower, upper, share) for share in _SHARES)
    return [lower, upper, *(joint for joint in joints if not _may_be_equal(centre, joint))]


def _is_between(lower: Number, upper: Number, point: Number) -> bool:
    """Whether the point is certainly inside the segment."""
    with ctx.workprec(256):
        product = (lower.ball() - point.ball()) * (upper.ball() - point.ball()).conjugate()
    return bool(product.real < 0) and _position(point, lower, upper)[0]


def _joined(data: Json) -> Json:
    """The verifier compares spellings, and a bound that is a singular point may have been given another one."""
    routes = [data["claim"][key] for key in ("minus", "route")]
    if all(len(route["path"]) == 3 for route in routes):
        for route in routes:
            if route["path"][1]["op"] == "add":
                for term, other in zip(route["path"][1]["arguments"], routes, strict=True):
                    term["arguments"][1] = other["path"][2]
    return data


def _position(centre: Number, lower: Number, upper: Number) -> tuple[bool, bool]:
    """Whether the bounds are certainly on one line through the centre, and whether that may then be on the segment."""
    if centre in (lower, upper):
        return True, True
    if isinstance(centre, Gaussian) and isinstance(lower, Gaussian) and isinstance(upper, Gaussian):
        a, b = (Gaussian(bound.re - centre.re, bound.im - centre.im) for bound in (lower, upper))
        collinear = a.re * b.im == a.im * b.re
        return collinear, collinear and a.re * b.re + a.im * b.im <= 0
    with ctx.workprec(256):
        product = (lower.ball() - centre.ball()) * (upper.ball() - centre.ball()).conjugate()
    return product.imag.is_zero(), product.imag.is_zero() and not product.real > 0


def _between(lower: Number, upper: Number, share: fmpq) -> Number:
    """In the spelling that the verifier expects."""
    if isinstance(lower, Gaussian) and isinstance(upper, Gaussian):
        return Gaussian(lower.re + share * (upper.re - lower.re), lower.im + share * (upper.im - lower.im))
    terms = (Formula("multiply", (rational(weight), end)) for weight, end in ((1 - share, lower), (share, upper)))
    return Formula("add", tuple(terms))


def _may_be_equal(one: Number, other: Number) -> bool:
    with ctx.workprec(256):
        return bool(one.ball().overlaps(other.ball()))

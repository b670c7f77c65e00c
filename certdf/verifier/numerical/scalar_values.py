"""Elements of K as complex numbers (spec/numerical.md, Numbers)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import acb, ctx, fmpq

from ..kernel.graph import Graph
from ..kernel.ring import Scalar
from ..kernel.stops import require
from .roots import overlapping

if TYPE_CHECKING:
    from .constants import Constant


def ball_of(graph: Graph, value: Scalar, what: str = "a term") -> acb:
    """An enclosure at the current precision. That of a parameter would hold for one value of it, so it is refused."""
    if isinstance(value, fmpq):
        return acb(value)
    enclosures = enclosures_of(graph)
    require(not enclosures.is_parametric(value), f"{what} has a parameter other than Pi")
    return enclosures.of(value)


def enclosures_of(graph: Graph) -> Any:
    from ..constants.enclosures import Enclosures  # A claim over Q does not load these rules.

    return Enclosures(graph) if graph.ring.field is None else graph.ring.field.enclosures


def is_at(graph: Graph, point: Constant, value: Scalar) -> bool:
    """Whether the two are shown to be equal.

    An algebraic point is equal to a root of its minimal polynomial whose ball meets only the same isolating ball.
    """
    if isinstance(value, fmpq) and point.parts:
        return point.parts == (value, 0)
    ring, ball = graph.ring, ball_of(graph, value, "a point")
    if not ball.overlaps(point.ball()):
        return False
    if point.scalar is not None:
        return not ring.lift(point.scalar) - value
    if point.roots is None:
        return False
    image = ring.lift(0)
    for coefficient in reversed(point.roots.polynomial.coeffs()):
        image = image * value + fmpq(coefficient)
    balls = point.roots.balls(ctx.prec)
    return not image and overlapping(balls, ball) == overlapping(balls, point.ball())

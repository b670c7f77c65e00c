"""Balls around elements of K that have no parameter but Pi (spec/asymptotic.md, Terms with constants)."""

from flint import acb, arb, ctx, fmpq

from ..kernel.graph import Graph
from ..kernel.ring import Fraction, Scalar
from ..kernel.stops import require
from ..numerical.constants import at_pi


def height_of(value: Fraction) -> int:
    return max(c.bit_length() for p in (value.numerator, value.denominator) for c in p.coeffs())


def scalar_ball(graph: Graph, value: Scalar) -> arb | acb:
    """It is an `arb` only if the number is proved real, by an enclosure whose imaginary part is exactly 0."""
    fraction = graph.ring.lift(value)
    if isinstance(value, fmpq) or not fraction.has_constant():
        return at_pi(graph, fraction.numerator) / at_pi(graph, fraction.denominator)
    enclosures = graph.ring.field.enclosures
    require(not enclosures.is_parametric(fraction), "a term has a parameter other than Pi")
    # In a power of sqrt(2) − 1, twice as many bits cancel as its coefficients have.
    wanted, height = ctx.prec, height_of(fraction)
    for guard in (32, 256 + 3 * height, 4096 + 40 * height):
        with ctx.workprec(wanted + guard):
            ball = enclosures.of(fraction)
        if ball.rel_accuracy_bits() >= wanted:
            break
    return ball.real if ball.imag.is_zero() else ball

"""Balls around exact terms, which may have Pi and irrational constants."""

from flint import acb, ctx

from certdf.algebra.constants import enclosure
from certdf.algebra.numbers import at_pi
from certdf.algebra.ratio import Ratio
from certdf.errors import Undecided


def ball_of(value: Ratio) -> acb:
    """To the current precision, however much its parts cancel. A real one may still have an imaginary part."""
    if not value.has_constants():
        return at_pi(value)
    wanted, height = ctx.prec, value.bits()
    for guard in (32, 256 + 3 * height, 4096 + 20 * height):
        with ctx.workprec(wanted + guard):
            ball = enclosure(value)
        if ball.rel_accuracy_bits() >= wanted:
            return ball
    raise Undecided("a term is very near 0, and certdf knows no law of its constants that shows it to be 0")

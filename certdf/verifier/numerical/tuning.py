"""Choices of precisions and of lengths. Any choice is sound, since a ball is an enclosure at every precision."""

from math import isqrt

from flint import acb_poly, arb, ctx, fmpq_mpoly, fmpq_poly, fmpz_poly

from ..kernel.budget import Budget
from ..kernel.stops import require
from .balls import GUARD, PRECISION
from .jets import ROUGH, Jet, entries, norm

# How often a step is summed, with more guard bits each time.
ATTEMPTS = 3
# Radii are dropped only once κ is below this, since the bound on their effect divides by 1 − κ.
DROPPING_LEVEL = 0.875
MOST_HALVINGS = 2000
# How often the roots of a polynomial are squared, to show that they are outside a disk.
SQUARINGS = 16


def magnitude(bound: arb) -> int:
    """About the binary logarithm."""
    require(bound.is_finite(), "the sums are not finite")
    mantissa, exponent = bound.upper().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -(1 << 40)


def for_exponents(f: fmpz_poly, cofactor: fmpq_mpoly, indicial_norm: fmpq_poly) -> int:
    height = max(c.height_bits() for c in cofactor.coeffs()) + f.height_bits() + indicial_norm.numer().height_bits()
    return 256 + min(ctx.prec, 4096) + 2 * height


def for_frame(degree: int, height: int, step_bits: int) -> int:
    """Enough for the cancellation in h and in the P_i."""
    return 2 * ctx.prec + height + min((degree + 1) * step_bits, 1 << 14)


def for_coefficients() -> int:
    """The current precision, rounded up so that the steps of a route can share their enclosures."""
    unit = 1 << max(ctx.prec.bit_length() - 3, 0)
    return (ctx.prec // unit + 1) * unit


def for_direction(start_bits: int, end_bits: int) -> int:
    return 2 * ctx.prec + start_bits + end_bits


def for_inverse(leading: acb_poly) -> int:
    """The product of W and P_r cancels up to a few bits for each root of P_r."""
    return 2 * ROUGH + 4 * len(leading)


def for_root_of_unity(halvings: int) -> int:
    return 2 * halvings


def for_piece(height: int, depth: int) -> int:
    return 128 + 2 * min(height, MOST_HALVINGS) + 4 * depth


def halvings(height: int, spellings: list[str]) -> int:
    """How often a piece may be halved, for the length of the equation's numbers and the texts of the vertices."""
    return min(64 + 2 * height + 8 * max(map(len, spellings)), MOST_HALVINGS)


def spare_cycle(terms: int) -> int:
    """A short recurrence gets a cycle of this length, to make fewer cycles."""
    return min(terms // 16, 8)


def growth(order: int, bits: int, stop: int) -> int:
    """About the bits that each index adds to a product of the recurrence's matrices."""
    return bits + order * stop.bit_length()


def pairs_in_block(order: int, terms: int, bits_per_index: int) -> int:
    """At least 1."""
    return max(min(isqrt(terms) // 6, 32 // order, ctx.prec // (4 * bits_per_index)), 1)


class GuardBits:
    """The precision of the steps of one route, which follows what their sums have lost so far."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.wanted = ctx.prec
        self.extra = ctx.prec // 32 + 32

    def precision(self) -> int:
        return self.wanted + self.extra

    def grow_for(self, rounding: arb) -> bool:
        """Add bits if this relative error is too large, and say whether any were added."""
        excess = magnitude(rounding) + self.wanted - GUARD
        if excess <= 0:
            return False
        self.extra += excess + excess // 4 + 32
        self.budget.check(PRECISION, self.extra)
        return True


class FallingPrecision:
    """Smaller terms need fewer bits for the same absolute error."""

    def __init__(self) -> None:
        self.bits = ctx.prec
        self.cycles = 0
        self.highest: int | None = None

    def follow(self, terms: Jet) -> None:
        if ctx.prec > 1500 and self.cycles % 8 == 0:
            current = magnitude(norm(entries(terms)))
            self.highest = current if self.highest is None else max(self.highest, current)
            self.bits = max(ctx.prec + current - self.highest, 2 * ROUGH)
        self.cycles += 1

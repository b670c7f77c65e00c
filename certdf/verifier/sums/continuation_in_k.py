"""A summand as a meromorphic function of k, and its ratios (spec/sums.md, Continuation in k)."""

from math import gcd
from typing import Literal, NamedTuple

from flint import fmpq

from ..kernel.budget import SHIFT
from ..kernel.domains import NATURALS, Domain, where_at_least, where_nonzero
from ..kernel.forms import Form
from ..kernel.metered_ring import MeteredRing
from ..kernel.ring import ONE, Fraction, Scalar
from ..kernel.stops import Rejection
from ..kernel.syntax import Line
from .summand import Factor, Linear, constant


class Band(NamedTuple):
    """The integer points (n, k) with k between two lines."""

    first: Line
    last: Line


class Piece(NamedTuple):
    """A power of Γ(u), of u itself, or of base^u."""

    kind: Literal["gamma", "linear", "power"]
    u: Linear
    exponent: int
    base: Scalar = ONE


class Continuation(NamedTuple):
    """For n in the domain, the product of the pieces is analytic at each point of a band, and is H there."""

    pieces: list[Piece]
    domain: Domain


class Row(NamedTuple):
    """If `condition` is regular: Γ(above) over the Γ of each of `below`, times (−1)^m if it `alternates`."""

    condition: Linear
    above: Linear
    below: list[Linear]
    alternates: bool = False


def where_regular(u: Linear, band: Band) -> Domain | None:
    """A domain on which u is no integer below 1 in the band, if u is regular. A linear u is least on an edge."""
    if not u.is_integral():
        return NATURALS
    domain = NATURALS
    for edge in band:
        along = Line(u.a + u.b * edge.step, int(fmpq(u.at(0, edge.offset))))
        if along.step > 0:
            domain &= where_at_least(along, 1)
        elif along.step < 0 or along.offset < 1:
            return None
    return domain


def require_regular(u: Linear, band: Band, message: str) -> Domain:
    if (domain := where_regular(u, band)) is None:
        raise Rejection(message)
    return domain


def rows(factor: Factor) -> list[Row]:
    """The table. Except for a binomial, m + 1 must be regular too."""
    x, m = factor.x, factor.m
    minus_x, minus_m = x.negated(), m.negated()
    if factor.name == "factorial":
        return [Row(m.moved(1), m.moved(1), [])]
    if factor.name == "catalan":
        return [Row(m.plus(m).moved(1), m.plus(m).moved(1), [m.moved(1), m.moved(2)])]
    if factor.name == "pochhammer":
        return [
            Row(x.plus(m), x.plus(m), [x]),
            Row(minus_x.moved(1), minus_x.moved(1), [minus_x.plus(minus_m).moved(1)], alternates=True),
        ]
    return [
        Row(x.moved(1), x.moved(1), [m.moved(1), x.plus(minus_m).moved(1)]),
        Row(minus_m, constant(1), [constant(0)]),
        Row(m.plus(minus_x), m.plus(minus_x), [m.moved(1), minus_x], alternates=True),
    ]


def where_linear_is_not_zero(x: Linear, band: Band) -> Domain:
    if not x.is_integral(gcd(x.a, x.b)):
        return NATURALS
    return where_regular(x, band) or require_regular(x.negated(), band, "a linear factor may vanish in the range")


def continuation(factor: Factor, band: Band) -> Continuation:
    """Lemma 1 for one factor: each Γ that is raised to a positive power has a regular argument."""
    name, x, m, exponent = factor
    if name == "power":
        return Continuation([Piece("power", m, exponent, x.c)], NATURALS)
    if name == "linear":
        return Continuation([Piece("linear", x, exponent)], where_linear_is_not_zero(x, band))
    domain = NATURALS
    if name != "binomial":
        domain = require_regular(m.moved(1), band, f"the last argument of {name} may be negative")
    message, table = f"{name} has no continuation without a pole in the range", rows(factor)
    row = next((row for row in table if where_regular(row.condition, band)), table[-1])
    for u in [row.condition, *(row.below if exponent < 0 else [])]:
        domain &= require_regular(u, band, message)
    pieces = [Piece("gamma", row.above, exponent), *(Piece("gamma", u, -exponent) for u in row.below)]
    if row.alternates:
        pieces.append(Piece("power", m, exponent, -ONE))
    return Continuation(pieces, domain)


def continuation_of_product(factors: list[Factor], band: Band) -> Continuation:
    pieces, domain = [], NATURALS
    for factor in factors:
        own = continuation(factor, band)
        pieces += own.pieces
        domain &= own.domain
    return Continuation(pieces, domain)


def ratio_factors(ring: MeteredRing, piece: Piece, u: Fraction, move: int) -> list[tuple[Fraction, int]]:
    """The bases and exponents by which the piece changes when u moves, since Γ(u + 1) = u·Γ(u)."""
    if piece.kind == "power":
        return [(ring.lift(piece.base), move * piece.exponent)]
    if piece.kind == "linear":
        return [(u + move, piece.exponent), (u, -piece.exponent)]
    if move > 0:
        return [(u + t, piece.exponent) for t in range(move)]
    return [(u + t, -piece.exponent) for t in range(move, 0)]


def shift_ratio(ring: MeteredRing, summand: Continuation, i: int, j: int, k: Fraction) -> Form:
    """ρ_ij = H(n + i, k + j)/H(n, k), where k is a line or the indeterminate.

    On its domain no factor that is free of the indeterminate vanishes, unless it is the polynomial 0 above the bar.
    """
    above, below, domain = ring.lift(1), ring.lift(1), summand.domain
    for piece in summand.pieces:
        move = piece.u.a * i + piece.u.b * j
        ring.budget.check(SHIFT, abs(move))
        for base, count in ratio_factors(ring, piece, piece.u.at(ring.variable, k), move):
            if base and not base.has_generator():
                domain &= where_nonzero(base)
            if count > 0:
                above *= base**count
            else:
                below *= base**-count
    return Form(above / below, domain)

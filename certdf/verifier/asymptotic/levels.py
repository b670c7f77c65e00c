"""The order of the levels of two solutions, and condition 4 (spec/asymptotic.md, Dominance).

A level is (κ, |ρ|, Re Q_(q−1), …, Re Q_1), in lexicographic order.
"""

from typing import NamedTuple

from flint import arb, fmpq

from ..kernel.stops import require
from .number_fields import Comparer
from .solutions import Solution


class Rank(NamedTuple):
    """The sign of the difference of two levels, and the number of their first parts that are equal."""

    sign: int
    equal_parts: int


def rank(a: Solution, b: Solution, comparer: Comparer) -> Rank:
    if a.power != b.power:
        return Rank(1 if a.power > b.power else -1, 0)
    if sign := comparer.order(a.rate, b.rate, by_modulus=True):
        return Rank(sign, 1)
    equal_parts = 2
    for one, other in zip(reversed(a.stretch), reversed(b.stretch), strict=True):
        if sign := comparer.order(one, other):
            return Rank(sign, equal_parts)
        equal_parts += 1
    return Rank(0, equal_parts)


def of_highest_level(solutions: list[Solution], comparer: Comparer) -> Solution:
    highest, *others = solutions
    for phi in others:
        if rank(phi, highest, comparer).sign > 0:
            highest = phi
    return highest


def slopes(phi: Solution, extra: arb) -> list[arb]:
    """The terms of the derivative of log(|H|·n^extra) at N: one for each part of the level, and then that of α."""
    n, q = arb(phi.start), phi.q
    of_power = phi.power * n.log()
    of_rate = abs(phi.rate.ball).log()
    of_stretch = [c.ball.real * t / q * n ** fmpq(t - q, q) for t, c in enumerate(phi.stretch, 1)]
    of_exponent = (phi.exponent.ball.real + extra) / n
    return [of_power, of_rate, *reversed(of_stretch), of_exponent]


def require_monotone(phi: Solution, leader: Solution, against_leader: Rank, extra: arb) -> None:
    """From N on, |H|/(|H*|·n^extra) rises if φ has a higher level than the leader, and falls if it has a lower one.

    Each later term of the logarithmic derivative falls against the first one that is not 0. So that one gives the sign
    for all n ≥ N, if at N it outweighs the later ones of the opposite sign.
    """
    higher, lower = slopes(phi, arb(0)), slopes(leader, extra)
    if against_leader.sign < 0:
        higher, lower = lower, higher
    differences = [a - b for a, b in zip(higher, lower, strict=True)]
    first, *later = differences[against_leader.equal_parts :]
    opposed = sum(term.min(arb(0)) for term in later)
    require(first + opposed > 0, "the order of dominance does not hold from the start")

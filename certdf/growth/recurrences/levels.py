"""Ordering solutions by size.

Balls that overlap count as equal here. The verifier decides each such tie exactly, so a wrong one is rejected.
"""

from collections.abc import Sequence
from functools import cmp_to_key, partial
from itertools import combinations, groupby

from flint import arb, fmpq

from certdf.algebra.decimals import sign
from certdf.growth.recurrences.expansion import Solution


def real_exponent(solution: Solution) -> arb:
    return solution.ball(solution.family.exponent).real


def slopes(solution: Solution) -> list[arb]:
    """The coefficients of the derivative of log|H(n)|, on log(n), 1, the falling powers n^(t/q - 1), and 1/n."""
    family = solution.family
    stretch = [solution.ball(c).real * fmpq(t, family.ramification) for t, c in enumerate(family.stretch, 1)]
    return [arb(family.power), abs(solution.ball(family.rate)).log(), *reversed(stretch), real_exponent(solution)]


def by_level(solutions: Sequence[Solution]) -> list[list[Solution]]:
    """The levels from the highest down, each sorted by falling real part of the exponent, then by logarithms."""
    known = {solution: [*slopes(solution), arb(starting_log(solution))] for solution in solutions}

    def compare(one: Solution, other: Solution, stop: int | None = None) -> int:
        gaps = (sign(b - a) for a, b in zip(known[one][:stop], known[other][:stop], strict=True))
        return next(filter(None, gaps), 0)

    ordered = sorted(solutions, key=cmp_to_key(compare))
    return [list(level) for _, level in groupby(ordered, key=cmp_to_key(partial(compare, stop=-2)))]


def distinct_slopes(solutions: Sequence[Solution]) -> int:
    """How many pairs of numbers that order these solutions are told apart at the current precision."""
    known = [(*slopes(solution), solution.ball(solution.family.rate)) for solution in solutions]
    return sum(not a.overlaps(b) for one, other in combinations(known, 2) for a, b in zip(one, other, strict=True))


def starting_log(solution: Solution) -> int:
    return max((power for power, row in enumerate(solution.family.series) if row[0]), default=0)


def stays_below(lower: Solution, higher: Solution, extra: arb, start: int) -> bool:
    """Whether |H_lower| n^extra / |H_higher| falls from `start` on, with room to spare. The levels differ."""
    q, n = lower.family.ramification, arb(start)
    gaps = [b - a for a, b in zip(slopes(lower), slopes(higher), strict=True)]
    gaps[-1] = abs(gaps[-1]) + extra
    sizes = [n.log(), arb(1), *(n ** fmpq(-t, q) for t in range(1, q + 1))]
    first = next(place for place, gap in enumerate(gaps) if sign(gap))
    later = sum(abs(gap) * size for gap, size in zip(gaps[first + 1 :], sizes[first + 1 :], strict=True))
    return bool(gaps[first] * sizes[first] > 1.05 * later)


def same_size(one: Solution, other: Solution) -> bool:
    """For two solutions of one level."""
    return real_exponent(one).overlaps(real_exponent(other)) and starting_log(one) == starting_log(other)

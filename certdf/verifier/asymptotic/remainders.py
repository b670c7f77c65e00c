"""A bound for all n ≥ N on what a claim leaves out of the sequence (spec/asymptotic.md, `asymptotics`)."""

from flint import arb

from . import costs
from .analysis import Analysis
from .number_fields import Number
from .solutions import Entry, Solution


def peak(analysis: Analysis, exponent: Number, target: Number, j: int) -> arb | None:
    """The largest value over n ≥ N of n^(−d)·log(n)^j, for d = Re(target − exponent), or None if it is unbounded.

    It is at N, or for j > 0 where log n = max(log N, j/d).
    """
    order = analysis.comparer.order(exponent, target)
    if order > 0 or (order == 0 and j > 0):
        return None
    d = (target.ball - exponent.ball).real
    log = arb(analysis.start).log()
    if j > 0:
        log = log.max(j / d)
    return (-d * log).exp() * log**j


def reaches(analysis: Analysis, target: Number) -> bool:
    """Whether Re α* − τ_0 + ℓ*/log N ≤ Re target. For ℓ* = 0 that is decided exactly."""
    top = analysis.top
    lowest = top.leader.exponent.plus(-analysis.depth)
    if top.floor <= target.ball.real:
        return True
    return top.highest_log == 0 and analysis.comparer.order(lowest, target) <= 0


def remainder(analysis: Analysis, omitted: dict[Solution, list[Entry]], target: Number, logs: int) -> arb | None:
    """A bound on the error (3) and these terms of top solutions, over |H*|·n^Re(target − α*)·log(n)^logs.

    It is the sum of the largest value of each part, or None if one of them is not shown to be bounded.
    """
    if not reaches(analysis, target):
        return None
    top, n = analysis.top, arb(analysis.start)
    # Since logs ≥ 0, the share of (3) is largest at N.
    total = top.error * n ** (top.leader.exponent.ball - target.ball).real / n.log() ** logs
    for phi, entries in omitted.items():
        costs.pay_for_peaks(analysis.budget, entries)
        for log, k in entries:
            largest = peak(analysis, phi.exponent_at(k), target, log - logs)
            if largest is None:
                return None
            total += abs(top.constants[phi] * phi.series[log][k]) * largest
    return total

"""The sums of one class at x = ±1, with a proved error (spec/numerical.md, The error of a truncated series)."""

from typing import NamedTuple

from flint import acb_mat, arb, ctx

from ..kernel.budget import Budget
from . import tuning
from .ball_recurrence import BallRecurrence, PartialSum
from .jets import ROUGH, Jet, entries, norm, times
from .splitting import split
from .stepping import Stepper
from .tails import Majorant


class ClassSums(NamedTuple):
    """`taylor` has a row for each row of the recurrence, and a column for each free term of the class.

    `summed` is N, and `rounding` is the relative error without that of the tail.
    """

    taylor: Jet
    summed: int
    rounding: arb


def sum_class(recurrence: BallRecurrence, majorant: Majorant, terms: int, splitting: bool, budget: Budget) -> ClassSums:
    """The Taylor coefficients in x of Σ u_n·x^(λ + n + S), from N ≥ `terms` terms that include the last exponent.

    Truncation replaces the s or more terms from N on by 0. The lemma and the theorem bound the effect of that change.
    """
    past_exponents = recurrence.group.last() + 1
    if splitting and recurrence.span > 0:
        stepper = Stepper(recurrence, recurrence.span + 1)
        early = stepper.run(majorant, past_exponents, budget)
    else:
        stepper = Stepper(recurrence, max(recurrence.span + 1, tuning.spare_cycle(terms)))
        early = stepper.run(majorant, max(terms, past_exponents), budget)
    if early.stop < terms:
        late = split(recurrence, early.terms, early.stop, terms, budget)
    else:
        late = PartialSum(early.terms, [0 * total for total in early.sums], early.stop)
    rounding = relative_error(early.sums + late.sums)

    omitted = late.terms
    stepper.cycle(omitted, late.stop)
    amplification = majorant.amplification(recurrence.exponent, late.stop, late.stop + stepper.size)
    with_tail = recurrence.widened(early.sums, omitted, amplification)

    parts = zip(times_power(recurrence, with_tail), late.sums, strict=True)
    taylor = [acb_mat(first + second) for first, second in parts]
    return ClassSums(with_images(taylor) if recurrence.has_one_exponent else taylor, late.stop, rounding)


def relative_error(sums: Jet) -> arb:
    with ctx.workprec(ROUGH):
        return norm(c.rad() / (1 + c.mid().abs_lower()) for c in entries(sums))


def times_power(recurrence: BallRecurrence, sums: Jet) -> Jet:
    """Multiply series in x − 1 by x^(λ + S), by Leibniz's rule."""
    if recurrence.logs == 1 and recurrence.exponent.is_zero():
        return sums
    r, scale, zero = recurrence.order, recurrence.scale, recurrence.polynomial()
    # The C(λ + S, i), as polynomials in S.
    binomials = [recurrence.polynomial([1])]
    for i in range(1, r):
        factor = recurrence.line - scale * (i - 1)
        binomials.append(binomials[-1] * factor * (1 / arb(scale * i)))
    rows = [[binomials[i - j] if j <= i else zero for j in range(r)] for i in range(r)]
    power = [recurrence.matrix([[binomial[t] for binomial in row] for row in rows]) for t in range(recurrence.logs)]
    return times(power, sums)


def with_images(solution: Jet) -> Jet:
    """All K solutions of a class with one exponent. That for the logarithm k is S^(K − 1 − k) times the last."""
    logs = len(solution)
    parts = [part.entries() for part in solution]
    zeros = [0] * len(parts[0])
    images = [[zeros] * shift + parts for shift in reversed(range(logs))]
    return [acb_mat([image[e] for image in images]).transpose() for e in range(logs)]

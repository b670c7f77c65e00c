"""The terms at N in ball arithmetic, which spares the common denominators of exact ones."""

from collections.abc import Sequence
from operator import mul

from flint import acb, arb, ctx

from certdf import progress
from certdf.algebra.decimals import magnitude
from certdf.algebra.ratio import Ratio
from certdf.growth.recurrences.base_field import Recurrence
from certdf.growth.recurrences.term_balls import ball_of


def state_at(recurrence: Recurrence, first: int, initial: Sequence[Ratio], index: int) -> list[acb]:
    """The r terms from `index` on, given those from `first` on, to the current precision relative to the largest.

    Radii grow by some bits at each step. A short run measures how many, so that the long one has enough.
    """
    wanted = ctx.prec
    trial = min(index, first + 300)
    loss = _lost_bits(_run(recurrence, first, initial, trial), wanted) * (index - first) // max(trial - first, 1)
    while True:
        precision = wanted + loss + loss // 8 + 64
        with ctx.workprec(precision):
            state = _run(recurrence, first, initial, index)
        loss = _lost_bits(state, precision)
        if precision - loss >= wanted:
            return [acb(+term) for term in state]


def _run(recurrence: Recurrence, first: int, initial: Sequence[Ratio], index: int) -> list[arb | acb]:
    *lower, leading = recurrence.balls()
    state = [ball.real if ball.imag.is_zero() else ball for ball in map(ball_of, initial)]
    for n in range(first, index):
        if n % 4096 == 4095:
            progress.report(f"term {n} of {index}")
        state = [*state[1:], sum(map(mul, state, [p(n) for p in lower])) / -leading(n)]
    return state


def _lost_bits(state: Sequence[arb | acb], precision: int) -> int:
    if all(term.is_exact() for term in state):
        return 0
    size = max(magnitude(term.abs_lower()) for term in state)
    error = max(magnitude(term.rad()) for term in state)
    return 2 * precision if size < -(10**11) else max(precision + error - size, 0)

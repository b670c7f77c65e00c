"""Whether one reading of a claim's decimals makes all its numbers right at once.

Each number is compared within the tolerance that its decimals give it. But a decimal may stand in several numbers,
and in 0.56*(1 - 8/(7*n)) its freedom must not excuse the exact factor 8/7.
"""

from typing import NamedTuple

from flint import acb, arb, arb_mat, ctx

from certdf.algebra.numbers import FUNCTIONS, Decimal, Formula, Number
from certdf.algebra.numbers.as_typed import decimals_in
from certdf.limits import Limit

_DECIMALS = Limit("the number of decimals in a claim", 100)
_ROUNDS = 24


class Target(NamedTuple):
    """The claimed number must be within the tolerance of the true one."""

    claimed: Number
    true: acb
    tolerance: arb


def is_consistent(targets: list[Target]) -> bool:
    """Gauss and Newton's method looks for the reading, so False is no refutation."""
    targets = [target for target in targets if decimals_in(target.claimed)]
    decimals = sorted(decimals_in(*(target.claimed for target in targets)), key=lambda d: (d.place, str(d)))
    _DECIMALS.check(len(decimals))
    search = _Search(targets, decimals)
    with ctx.workprec(3 * ctx.prec):
        for _ in range(_ROUNDS):
            errors = search.errors(search.moves)
            if all(abs(error) <= 1 for error in errors):
                return True
            if not all(error.is_finite() for error in errors) or not search.step(errors):
                return False
    return False


class _Search:
    """A reading moves each decimal by at most one unit, along each axis that it has."""

    def __init__(self, targets: list[Target], decimals: list[Decimal]) -> None:
        self.targets = targets
        self.axes = [(d, axis) for d in decimals for axis in ([acb(1), acb(0, 1)] if d.value.im else [acb(1)])]
        self.moves = [arb(0)] * len(self.axes)
        self.free = list(range(len(self.axes)))

    def errors(self, moves: list[arb]) -> list[arb]:
        """The real and imaginary parts, in tolerances."""
        values = {decimal: decimal.value.ball() for decimal, _ in self.axes}
        for (decimal, axis), move in zip(self.axes, moves, strict=True):
            values[decimal] += axis * move * decimal.unit
        errors = [(_value(t.claimed, values) - t.true.mid()) / t.tolerance.mid() for t in self.targets]
        return [part.mid() for error in errors for part in (error.real, error.imag)]

    def step(self, errors: list[arb]) -> bool:
        """One damped step of least squares. A move that reaches its end stays there."""
        if not self.free:
            return False
        nudge = arb(2) ** -(ctx.prec // 2)
        nudged = (self.errors([move + nudge * (i == j) for j, move in enumerate(self.moves)]) for i in self.free)
        slopes = arb_mat([[(a - b) / nudge for a, b in zip(row, errors, strict=True)] for row in nudged])
        normal = slopes * slopes.transpose() + arb_mat(len(self.free), len(self.free), 1) / 1000
        changes = normal.mid().solve((slopes * arb_mat([[error] for error in errors])).mid(), nonstop=True)
        for i, change in zip(list(self.free), changes.entries(), strict=True):
            self.moves[i] = (self.moves[i] - change).mid()
            if not abs(self.moves[i]) < 1:
                self.moves[i] = self.moves[i].sgn()
                self.free.remove(i)
        return True


def _value(number: Number, values: dict[Decimal, acb]) -> acb:
    if isinstance(number, Decimal):
        return values[number]
    if isinstance(number, Formula):
        return FUNCTIONS[number.name](*(_value(argument, values) for argument in number.arguments))
    return number.ball()

"""Running equation (1) term by term (spec/numerical.md, The error of a truncated series).

The terms are kept in a ring: a jet whose rows hold one cycle of consecutive terms, each of which overwrites the oldest.
"""

from math import comb

from flint import ctx, fmpz_mat

from ..kernel.budget import Budget
from . import costs, tuning
from .ball_recurrence import BallRecurrence, PartialSum
from .jets import Jet, Matrix, convolve
from .tails import Majorant


class Stepper:
    def __init__(self, recurrence: BallRecurrence, size: int) -> None:
        """A cycle has `size` terms, which is more than s."""
        self.recurrence, self.size = recurrence, size
        spare = [recurrence.polynomial()] * (size - len(recurrence.q))
        oldest_first = spare + recurrence.q[::-1]
        # Entry t, times the powers of n, gives the coefficients of S^t in equation (1).
        self.table = [
            recurrence.matrix([[q[d + t] * comb(d + t, t) for q in oldest_first] for d in range(recurrence.order + 1)])
            for t in range(recurrence.logs)
        ]

    def run(self, majorant: Majorant, stop: int, budget: Budget) -> PartialSum:
        """Whole cycles from 0 to `stop` or past it, with the sums of the C(n, i)·u_n·x^(n − i).

        From an index N_0 past the last exponent on, the radii of the terms are dropped. That is a change in the sense
        of the lemma, and the sums include the bound on its effect.
        """
        recurrence, size = self.recurrence, self.size
        logs, rows, columns = recurrence.logs, len(recurrence.rows), len(recurrence.columns)
        order, bits = recurrence.order, recurrence.bits
        costs.stepping(budget, stop=stop, size=size, order=order, logs=logs, rows=rows, columns=columns, bits=bits)
        ring = [recurrence.matrix(size, columns) for _ in range(logs)]
        sums = [recurrence.matrix(rows, columns)] * logs
        dropped = recurrence.matrix(size, columns)
        first_drop = None
        precision = tuning.FallingPrecision()
        index = 0
        while index < stop:
            with ctx.workprec(precision.bits):
                self.cycle(ring, index)
            if first_drop is None and self.may_drop_radii(majorant, index):
                first_drop = index
            if first_drop is not None:
                for e, balls in enumerate(ring):
                    ring[e] = balls.mid()
                    dropped += balls - ring[e]
                precision.follow(ring)
            weights = self.weights(index)
            sums = [total + weights * terms for total, terms in zip(sums, ring, strict=True)]
            index += size
        if first_drop is not None:
            # Real and imaginary radii were added apart, and |re| + |im| is at most twice the modulus.
            changes = [dropped * 2]
            sums = recurrence.widened(sums, changes, majorant.amplification(recurrence.exponent, first_drop, index))
        return PartialSum(ring, sums, index)

    def may_drop_radii(self, majorant: Majorant, index: int) -> bool:
        group, exponent = self.recurrence.group, self.recurrence.exponent
        return index > group.last() and majorant.contracts(exponent, index, tuning.DROPPING_LEVEL)

    def weights(self, start: int) -> Matrix:
        """C(n, i)·x^(n − i), with a row for each sum and a column for each n of the cycle from `start`."""
        rows, indices = self.recurrence.rows, range(start, start + self.size)
        binomials = [comb(n, i) * (side if (n - i) % 2 else 1) for side, i in rows for n in indices]
        return self.recurrence.matrix(fmpz_mat(len(rows), self.size, binomials))

    def cycle(self, ring: Jet, start: int) -> None:
        """Overwrite the ring, which holds the terms before `start`, with as many from there on, by equation (1)."""
        recurrence, size = self.recurrence, self.size
        matrix, logs, free = recurrence.matrix, recurrence.logs, recurrence.group.free
        indices, degrees = range(start, start + size), range(recurrence.order + 1)
        powers = matrix(fmpz_mat(size, len(degrees), [n**d for n in indices for d in degrees]))
        # values[t][place] lists the coefficients of S^t in the equation for n = start + place. That of u_n is the last.
        values = [(powers * part).tolist() for part in self.table]
        for place, n in enumerate(indices):
            multiplicity = free.get(n, 0)
            # Each list is turned, to put that of u_n at its place in the ring.
            turn = size - 1 - place
            equation = [matrix(1, size, value[place][turn:] + value[place][:turn]) for value in values]
            # Q_0(λ + n + S) starts with S^multiplicity. Its later coefficients meet the part of u_n that is known.
            for row in equation[: multiplicity + 1]:
                row[0, place] = 0
            for e in range(multiplicity, logs):
                pivot = values[multiplicity][place][-1]
                solved = convolve(equation, ring, e) / -pivot
                target = ring[e - multiplicity]
                for column, entry in enumerate(solved.entries()):
                    target[place, column] = entry
            for k in range(multiplicity):
                for column, free_term in enumerate(recurrence.columns):
                    ring[logs - 1 - k][place, column] = int(free_term == (n, k))

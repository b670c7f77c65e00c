"""Summing a local series by binary splitting.

Exact product trees grow only to the size of the current terms, and are then applied to them in fixed point.
So no number is much longer than the working precision, and the trees shrink as the terms do.
"""

from functools import reduce
from math import factorial
from typing import NamedTuple

from flint import fmpz, fmpz_mat, fmpz_poly

from certdf import progress
from certdf.algebra.operators import falling_factorials
from certdf.continuation.local_recurrence import Job, Recurrence, Sums, bit_size

_LEAF_DEGREE = 48


class _Product(NamedTuple):
    """Over `denominator`: `window` maps the last terms to later ones, and `sums` to what is added on the way."""

    window: fmpz_mat
    sums: fmpz_mat
    denominator: fmpz


class _Leaf:
    """Several steps from a symbolic index, so that a leaf costs one polynomial evaluation an entry."""

    def __init__(self, recurrence: Recurrence, job: Job, length: int) -> None:
        block = recurrence.halves * recurrence.logs
        self.length, self.size = length, recurrence.span * block
        window = [[fmpz_poly(int(row == column)) for column in range(self.size)] for row in range(self.size)]
        sums = [[fmpz_poly()] * self.size for _ in range(job.sides * job.moments * block)]
        denominator = fmpz_poly(1)
        for step in range(length):
            n = fmpz_poly([step, 1])
            newest, divisor = _next_term(recurrence, window, n), recurrence.denominator(n)
            falling = falling_factorials(job.moments, step)
            weights = [sign ** (job.first + step) * p for sign in (1, -1)[: job.sides] for p in falling]
            added = [(weight, row) for weight in weights for row in newest]
            sums = [
                [old * divisor + weight * new for old, new in zip(total, row, strict=True)]
                for total, (weight, row) in zip(sums, added, strict=True)
            ]
            window = newest + [[entry * divisor for entry in row] for row in window[:-block]]
            denominator *= divisor
        shared = reduce(fmpz_poly.gcd, (entry for row in window + sums for entry in row), denominator)
        self._window, self._sums = ([entry // shared for row in rows for entry in row] for rows in (window, sums))
        self.denominator = denominator // shared

    def product(self, first: int, count: int) -> _Product:
        """The product of `count` leaves from the index `first` on."""
        if count == 1:
            n, size = fmpz(first), self.size
            sums = fmpz_mat(len(self._sums) // size, size, [entry(n) for entry in self._sums])
            return _Product(fmpz_mat(size, size, [entry(n) for entry in self._window]), sums, self.denominator(n))
        early = self.product(first, count // 2)
        late = self.product(first + count // 2 * self.length, count - count // 2)
        sums = late.sums * early.window + early.sums * late.denominator
        return _Product(late.window * early.window, sums, late.denominator * early.denominator)


def _next_term(recurrence: Recurrence, window: list[list[fmpz_poly]], n: fmpz_poly) -> list[list[fmpz_poly]]:
    block = recurrence.halves * recurrence.logs
    term = [[fmpz_poly()] * len(window) for _ in range(block)]
    for key, plane in recurrence.planes.items():
        for j, coefficient in enumerate(p(n) for p in plane):
            for target, source, sign in recurrence.action(*key) if coefficient else ():
                factor = sign * coefficient
                term[target] = [a + factor * b for a, b in zip(term[target], window[j * block + source], strict=True)]
    return term


def sum_by_splitting(recurrence: Recurrence, job: Job, expected_terms: int) -> Sums:
    # An even length keeps the signs of each leaf the same. Long leaves pay only when there are many.
    half = min(_LEAF_DEGREE // max(recurrence.degree, 1), int((expected_terms / 8) ** 0.5)) // 2
    leaf = _Leaf(recurrence, job, 2 * max(half, 1))
    width = len(job.window[0])
    solutions = width * recurrence.span // leaf.size
    window = [entry for term in job.window for entry in term]
    sums, n = [fmpz(0)] * (job.sides * job.moments * width), job.first
    while n < job.most and (n < job.least or bit_size(window) > job.small):
        leaf_bits = leaf.denominator(n).bit_length()
        count = max(min((bit_size(window) - job.small // 2) // leaf_bits, (job.most - n) // leaf.length), 1)
        product, state = leaf.product(n, count), fmpz_mat(leaf.size, solutions, window)
        added = (product.sums * state).entries()
        sums = [total + entry // product.denominator for total, entry in zip(sums, added, strict=True)]
        window = [entry // product.denominator for entry in (product.window * state).entries()]
        n += count * leaf.length
        progress.report(f"{job.label}, {n} terms")
    rows = [sums[start : start + width] for start in range(0, len(sums), width)]
    moments = [
        [[entry // factorial(i) for entry in rows[side * job.moments + i]] for i in range(job.moments)]
        for side in range(job.sides)
    ]
    return Sums(moments, n, [window[start : start + width] for start in range(0, len(window), width)])

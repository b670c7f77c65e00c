"""A far term of a recurrence over Q by binary splitting."""

from collections.abc import Sequence
from math import prod

from flint import fmpq, fmpz, fmpz_mat, fmpz_poly

from certdf import limits

_LEAF = 16


def far_term(recurrence: Sequence[fmpz_poly], start: int, state: Sequence[fmpq], index: int) -> fmpq:
    """a(index) from a(start), ..., a(start + r - 1). The last coefficient has no integer root from `start` on."""
    order = len(state)
    stop = index - order + 1
    if order == 0:
        return fmpq(0)
    if stop <= start:
        return state[index - start]
    step_bits = max(p.height_bits() + p.degree() * max(stop, -start).bit_length() for p in recurrence)
    limits.BITS.check((stop - start) * step_bits // 10)
    scale = prod(value.q for value in state)
    vector = fmpz_mat(order, 1, [(value * scale).p for value in state])
    matrix, denominator = _product(recurrence, start, stop)
    return fmpq((matrix * vector)[order - 1, 0], denominator * scale)


def _product(recurrence: Sequence[fmpz_poly], start: int, stop: int) -> tuple[fmpz_mat, fmpz]:
    """The companion matrices for start <= n < stop multiplied together, over a common denominator."""
    if stop - start <= _LEAF:
        return _leaf(recurrence, start, stop)
    middle = (start + stop) // 2
    early, early_denominator = _product(recurrence, start, middle)
    late, late_denominator = _product(recurrence, middle, stop)
    return late * early, late_denominator * early_denominator


def _leaf(recurrence: Sequence[fmpz_poly], start: int, stop: int) -> tuple[fmpz_mat, fmpz]:
    order = len(recurrence) - 1
    step = fmpz_mat(order, order)
    matrix, denominator = step**0, fmpz(1)
    for n in range(start, stop):
        leading = -recurrence[order](n)
        for column in range(order):
            step[order - 1, column] = recurrence[column](n)
            if column:
                step[column - 1, column] = leading
        matrix, denominator = step * matrix, denominator * leading
    return matrix, denominator

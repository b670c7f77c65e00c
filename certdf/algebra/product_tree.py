"""Far terms of a recurrence over Q by binary splitting."""

from collections.abc import Sequence
from functools import cache, reduce
from math import lgamma, log
from operator import mul

from flint import fmpq, fmpz, fmpz_mat, fmpz_poly

from certdf import limits

_LEAF_DEGREE = 48
_BITS_FOR_A_TREE = 10_000


def far_state(recurrence: Sequence[fmpz_poly], start: int, state: Sequence[fmpq], least: int) -> tuple[int, list[fmpq]]:
    """An index shortly before `least` and the r terms from it on, given the r terms from `start` on.

    The last coefficient has no integer root from `start` on.
    """
    order = len(state)
    step_bits = max(p.height_bits() + p.degree() * max(least, -start).bit_length() for p in recurrence)
    limits.BITS.check((least - start) * step_bits // 10)
    if order == 1 and state[0]:  # the term has about the size of this power of a factorial
        power = abs(recurrence[0].degree() - recurrence[1].degree())
        limits.BITS.check(int(power * lgamma(least - start + 1) / log(2)))
    width = max(_LEAF_DEGREE // max(1, *(p.degree() for p in recurrence)), 1)
    leaf = cache(lambda: _leaf(recurrence, width))

    def product(first: int, count: int) -> tuple[fmpz_mat, fmpz]:
        if count == 1:
            entries, denominator = leaf()
            return fmpz_mat(order, order, [entry(first) for entry in entries]), denominator(first)
        early, below = product(first, count // 2)
        late, more_below = product(first + count // 2 * width, count - count // 2)
        return late * early, below * more_below

    # A stretch grows only to the size of the terms, whose common factors with its denominator then cancel.
    terms = list(state)
    while leaves := (least - start) // width:
        size, scale = max(term.height_bits() for term in terms), reduce(fmpz.lcm, (term.q for term in terms))
        column = [term.p * (scale // term.q) for term in terms]
        # A tree costs the cube of the order, and pays only once the terms are long.
        if size < _BITS_FOR_A_TREE * (order**2 - 16):
            leaves = min(leaves, max(size // 8, 1000) // (width * step_bits) + 1)
            column, below = _stepped(recurrence, range(start, start + leaves * width), column)
        else:
            leaves = min(leaves, max(size, 20_000) // (width * step_bits) + 1)
            matrix, below = product(start, leaves)
            column = (matrix * fmpz_mat(order, 1, column)).entries()
        start, terms = start + leaves * width, [_fraction(entry, below * scale) for entry in column]
    return start, terms


def _stepped(recurrence: Sequence[fmpz_poly], indices: range, column: list[fmpz]) -> tuple[list[fmpz], fmpz]:
    """The terms after these steps, and their denominator."""
    denominator = fmpz(1)
    for n in indices:
        *lower, leading = (p(n) for p in recurrence)
        newest = -sum(map(mul, lower, column))
        whole, rest = divmod(newest, leading)
        if rest:
            column, denominator, whole = [entry * leading for entry in column], denominator * leading, newest
        column = [*column[1:], whole]
    return column, denominator


def _fraction(above: fmpz, below: fmpz) -> fmpq:
    """One division is far cheaper than a gcd and two, and most sequences are integral."""
    whole, rest = divmod(above, below)
    return fmpq(above, below) if rest else fmpq(whole)


def _leaf(recurrence: Sequence[fmpz_poly], width: int) -> tuple[list[fmpz_poly], fmpz_poly]:
    """`width` steps from a symbolic index, without shared factors. A leaf then costs one evaluation an entry."""
    order = len(recurrence) - 1
    window = [[fmpz_poly(int(row == column)) for column in range(order)] for row in range(order)]
    denominator = fmpz_poly(1)
    for step in range(width):
        *lower, leading = (p(fmpz_poly([step, 1])) for p in recurrence)
        columns = zip(*window, strict=True)
        newest = [-sum(p * entry for p, entry in zip(lower, column, strict=True)) for column in columns]
        window = [*([entry * leading for entry in row] for row in window[1:]), newest]
        denominator *= leading
    entries = [entry for row in window for entry in row]
    shared = reduce(fmpz_poly.gcd, entries, denominator)
    return [entry // shared for entry in entries], denominator // shared

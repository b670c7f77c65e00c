"""Many steps of a recurrence over Z at once, as a product of companion matrices (spec/exact.md, Claims).

The product is the recurrence regrouped, so the sizes chosen here change only the speed.
"""

from functools import reduce
from operator import mul
from typing import Any, NamedTuple

from flint import fmpq, fmpz, fmpz_mat, fmpz_poly

from ..kernel.budget import Budget
from . import costs

# A block of steps has about this degree. Multiplying it out once saves most of the interpreter's time.
BLOCK_DEGREE = 64
# A product is applied to the terms when it has as many bits as they have, or at least these.
LEAST_BITS = 20_000


class Scaled(NamedTuple):
    """A matrix over Z or Z[n], by rows, divided by a denominator."""

    entries: list[Any]
    denominator: Any


def advance(operator: list[fmpz_poly], first: Any, count: int, rows: list[list[Any]]) -> Scaled:
    """`count` companion matrices from the index `first` on, times a matrix. The index may be the indeterminate."""
    denominator = first**0
    for step in range(count):
        *lower, leading = [p(first + step) for p in operator]
        last_row = [-sum(map(mul, lower, column)) for column in zip(*rows, strict=True)]
        rows = [*([leading * entry for entry in row] for row in rows[1:]), last_row]
        denominator *= leading
    return Scaled([entry for row in rows for entry in row], denominator)


class Blocks:
    """The product of the companion matrices of `length` steps, as polynomials in its first index."""

    def __init__(self, operator: list[fmpz_poly]) -> None:
        self.order = len(operator) - 1
        self.length = max(BLOCK_DEGREE // max(map(len, operator)), 1)
        identity = [[fmpz_poly(int(i == j)) for j in range(self.order)] for i in range(self.order)]
        self.entries, self.denominator = advance(operator, fmpz_poly([0, 1]), self.length, identity)

    def product(self, first: int, count: int) -> tuple[fmpz_mat, fmpz]:
        """The matrix and the denominator of `count` blocks from this index on, by a balanced tree."""
        if count == 1:
            return fmpz_mat(self.order, self.order, [entry(first) for entry in self.entries]), self.denominator(first)
        half = count // 2
        early, early_denominator = self.product(first, half)
        late, late_denominator = self.product(first + half * self.length, count - half)
        return late * early, late_denominator * early_denominator


def bits_per_step(operator: list[fmpz_poly], largest_index: int) -> int:
    return sum(fmpz_poly([abs(c) for c in p.coeffs()])(largest_index) for p in operator).bit_length()


def terms_from(budget: Budget, operator: list[fmpz_poly], state: list[fmpq], start: int, stop: int) -> list[fmpq]:
    """The r terms from `stop` on, given the r from `start` on. The last coefficient has no root in between."""
    growth = bits_per_step(operator, max(abs(start), abs(stop)))
    costs.companion_product(budget, operator, stop - start, growth)
    blocks = Blocks(operator)
    while start < stop:
        # Most of a product cancels against the terms, so none grows past their size.
        size = max(LEAST_BITS, *(value.height_bits() for value in state))
        count = min(blocks.length + size // growth, stop - start)
        common = reduce(fmpz.lcm, [value.q for value in state])
        column = [[value.p * (common // value.q)] for value in state]
        # At a high order, products of matrices cost more than single steps on short terms.
        if count < blocks.length or size < 10_000 * (blocks.order**2 - 16):
            count = count // 8 + 1
            values, denominator = advance(operator, fmpz(start), count, column)
        else:
            count -= count % blocks.length
            matrix, denominator = blocks.product(start, count // blocks.length)
            values = (matrix * fmpz_mat(column)).entries()
        state = [fmpq(value, denominator * common) for value in values]
        start += count
    return state

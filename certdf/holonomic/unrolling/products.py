"""The terms of a product, factor by factor."""

from collections.abc import Callable

from flint import fmpq

from certdf import limits
from certdf.algebra.ratio import Scalar, size_in_bits
from certdf.holonomic.expressions.index_nodes import Product
from certdf.holonomic.expressions.nodes import Node


class Pole(Exception):
    """A linear factor with a negative exponent is 0 at the value of k that is its argument."""


class Products:
    """Keeps the last value of each product, from which the next one follows if only the upper bound has n."""

    def __init__(self, term: Callable[[Node, int], Scalar]) -> None:
        self._term = term
        self._last: dict[Node, tuple[range, Scalar]] = {}

    def value(self, node: Product, n: int) -> Scalar:
        indices = range(node.lower.at(n), node.upper.at(n) + 1)
        limits.TERMS.check(max(indices.stop - indices.start, 0))
        done, value = self._last.get(node, (range(0), fmpq(1)))
        is_start = done and done.start == indices.start and done.stop <= indices.stop
        if not is_start or any(form.per_n for form, _ in node.linear):
            done, value = range(indices.start, indices.start), fmpq(1)
        for k in range(done.stop, indices.stop):
            if node.factor is not None:
                value *= self._term(node.factor, k)
            for form, exponent in node.linear:
                if not (base := form.at(n, k)) and exponent < 0:
                    raise Pole(k)
                value *= (base**exponent).scalar()
            limits.BITS.check(size_in_bits(value))
        self._last[node] = indices, value
        return value

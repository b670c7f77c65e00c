"""The nodes of spec/indices.md: integer parts, falling indices and products."""

from __future__ import annotations

from typing import NamedTuple

from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions.nodes import Interlace, Line, Named, Node, Plane, SequenceNode


class Rounding(NamedTuple):
    """`floor` or `ceiling` of an expression with rational coefficients."""

    name: str
    argument: IndexExpression


class Term(NamedTuple):
    """A polynomial in n, times a product of integer parts."""

    coefficient: Ratio
    roundings: tuple[Rounding, ...] = ()


IndexExpression = tuple[Term, ...]
"""The sum of its terms."""


class Rounded(Interlace):
    """An interlacing whose strands can be written as one formula in n, with the help of the `offered` expressions."""

    offered: tuple[IndexExpression, ...]


class Reflected(SequenceNode):
    """A two-sided named sequence at -n."""

    sequence: Named


class Product(SequenceNode):
    """The product of factor(k) and of powers of linear forms, for lower <= k <= upper. An empty product is 1.

    The slope in k of each form divides its slope in n. With a `factor`, the lower bound does not fall.
    """

    factor: Node | None
    linear: tuple[tuple[Plane, int], ...]
    lower: Line
    upper: Line

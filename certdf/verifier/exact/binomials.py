"""The nodes `binomial` and `pochhammer`, and their recurrences (spec/exact.md, Known operators)."""

from typing import NamedTuple

from ..kernel.budget import SHIFT
from ..kernel.domains import NATURALS, Domain, where_at_least
from ..kernel.graph import Graph
from ..kernel.ring import Fraction, Operator, Ring, Scalar
from ..kernel.stops import require
from ..kernel.syntax import Fields, Line, integer, line
from .sequence import Sequence, windowed


class Rising(NamedTuple):
    """R(start, length) = Γ(start + length)/Γ(start), for an integer length of either sign."""

    start: Fraction
    length: int

    def inverse(self) -> "Rising":
        return Rising(self.start + self.length, -self.length)


class Arguments:
    """x = step·n + offset, and k = length(n)."""

    def __init__(self, graph: Graph, fields: Fields) -> None:
        self.step, self.offset = fields.get("step", integer), fields.get("offset", graph.scalar)
        self.length = fields.get("length", line)
        graph.budget.check(SHIFT, max(abs(self.step), abs(self.length.step)))
        n = graph.ring.variable
        self.x, self.k = n * self.step + self.offset, n * self.length.step + self.length.offset

    def x_at(self, n: int) -> Scalar:
        return self.offset + self.step * n


def operator_of_ratio(ring: Ring, factors: list[Rising]) -> Operator:
    """−A, B for the product A/B of the factors, with nothing cancelled."""
    above, below = ring.lift(1), ring.lift(1)
    for factor in factors:
        if factor.length > 0:
            above *= ring.rising(*factor)
        else:
            below *= ring.rising(*factor.inverse())
    return [-above, below]


def where_sign_is_kept(length: Line) -> Domain:
    """A domain on which k is never negative, or always."""
    if length.step > 0:
        return where_at_least(length, 0)
    return where_at_least(Line(-length.step, -length.offset), 1) if length.step < 0 else NATURALS


def admit_binomial(graph: Graph, fields: Fields) -> Sequence:
    """B·term(n+1) = A·term(n) where k keeps its sign: both terms are 0, or it is an identity of polynomials in x."""
    ring, arguments = graph.ring, Arguments(graph, fields)
    x, k, a, c = arguments.x, arguments.k, arguments.step, arguments.length.step
    sequence = windowed(graph.generators, lambda n: ring.binomial(arguments.x_at(n), arguments.length.at(n)))
    ratio = [Rising(x + 1, a), Rising(k + 1, c).inverse(), Rising(x - k + 1, a - c).inverse()]
    sequence.adopt(operator_of_ratio(ring, ratio), where_sign_is_kept(arguments.length))
    return sequence


def admit_pochhammer(graph: Graph, fields: Fields) -> Sequence:
    """The same holds where k ≥ 0. If k is negative in the end, the node is undefined there and has no recurrence."""
    ring, arguments = graph.ring, Arguments(graph, fields)
    x, k, a, length = arguments.x, arguments.k, arguments.step, arguments.length

    def term(n: int) -> Scalar:
        require(length.at(n) >= 0, f"pochhammer is undefined at index {n}")
        return ring.rising(arguments.x_at(n), length.at(n))

    sequence = windowed(graph.generators, term)
    if length.step > 0 or (length.step == 0 and length.offset >= 0):
        ratio = [Rising(x + k, a + length.step), Rising(x, a).inverse()]
        sequence.adopt(operator_of_ratio(ring, ratio), where_sign_is_kept(length))
    return sequence

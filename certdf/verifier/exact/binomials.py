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
    """R(u, m) = Γ(u + m)/Γ(u): it is u(u + 1)···(u + m − 1) for m ≥ 0, and 1/R(u + m, −m) for m < 0."""

    start: Fraction
    length: int

    def reciprocal(self) -> "Rising":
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
    """−A, B for the product A/B of the factors. Nothing is cancelled: a common root of A and B leaves a term free."""
    above, below = ring.lift(1), ring.lift(1)
    for factor in factors:
        if factor.length > 0:
            above *= ring.rising(*factor)
        else:
            below *= ring.rising(*factor.reciprocal())
    return [-above, below]


def where_sign_is_kept(length: Line) -> Domain:
    """A domain on which k = length(n) is at least 0 throughout, or negative throughout."""
    if length.step > 0:
        return where_at_least(length, 0)
    return where_at_least(Line(-length.step, -length.offset), 1) if length.step < 0 else NATURALS


def admit_binomial(graph: Graph, fields: Fields) -> Sequence:
    """Where k keeps its sign, B·term(n + 1) = A·term(n) for A/B = R(x + 1, a)/(R(k + 1, c)·R(x − k + 1, a − c)).

    From n to n + 1, x moves by a and k by c. If k < 0, both terms are 0. Otherwise A/B is the ratio of two values of
    Γ(x + 1)/(Γ(k + 1)·Γ(x − k + 1)) for an indeterminate x, so this is an identity of polynomials in x.
    The start of each R has the slope in n that is its length, so no factor of A or B is the polynomial 0.
    """
    ring, arguments = graph.ring, Arguments(graph, fields)
    x, k, a, c = arguments.x, arguments.k, arguments.step, arguments.length.step
    sequence = windowed(graph.generators, lambda n: ring.binomial(arguments.x_at(n), arguments.length.at(n)))
    ratio = [Rising(x + 1, a), Rising(k + 1, c).reciprocal(), Rising(x - k + 1, a - c).reciprocal()]
    sequence.adopt(operator_of_ratio(ring, ratio), where_sign_is_kept(arguments.length))
    return sequence


def admit_pochhammer(graph: Graph, fields: Fields) -> Sequence:
    """Where k ≥ 0, B·term(n + 1) = A·term(n) for A/B = R(x + k, a + c)/R(x, a), the ratio of Γ(x + k)/Γ(x).

    As for a binomial, it is an identity of polynomials in x. If k < 0 for large n, the node has no recurrence.
    """
    ring, arguments = graph.ring, Arguments(graph, fields)
    x, k, a, length = arguments.x, arguments.k, arguments.step, arguments.length

    def term(n: int) -> Scalar:
        require(length.at(n) >= 0, f"pochhammer is undefined at index {n}")
        return ring.rising(arguments.x_at(n), length.at(n))

    sequence = windowed(graph.generators, term)
    if length.step > 0 or (length.step == 0 and length.offset >= 0):
        ratio = [Rising(x + k, a + length.step), Rising(x, a).reciprocal()]
        sequence.adopt(operator_of_ratio(ring, ratio), where_sign_is_kept(length))
    return sequence

"""The claim `inequality` (spec/asymptotic.md, Claims). A refutation has no analysis, and so loads none of its rules."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import arb, ctx, fmpq

from ..exact.far_terms import far_terms
from ..exact.sequence import Sequence
from ..kernel.budget import TERMS
from ..kernel.graph import Graph
from ..kernel.ring import ONE, ZERO, Scalar
from ..kernel.statement import Printer, Theorem
from ..kernel.stops import BeyondLimit, Rejection, require
from ..kernel.syntax import Fields, integer, typed

if TYPE_CHECKING:
    from .analysis import Analysis

SIGN_PRECISIONS = (128, 1024, 16384)


def sign_of(graph: Graph, value: Scalar) -> fmpq:
    """It is 0 if the relations say so, and otherwise a real enclosure has to exclude 0."""
    from .scalar_balls import scalar_ball  # Rational terms need no balls.

    if not value:
        return ZERO
    for precision in SIGN_PRECISIONS:
        with ctx.workprec(precision * graph.budget.effort):
            ball = scalar_ball(graph, value)
        if isinstance(ball, arb) and (ball > 0 or ball < 0):
            return ONE if ball > 0 else -ONE
    raise BeyondLimit("the sign of a difference of terms is not found")


def require_real_terms(graph: Graph) -> None:
    """Every term lies in the field of Pi and the constants. So it is real if each of those is."""
    require(set(graph.parameters) <= {"Pi"}, "an inequality has a parameter other than Pi")
    require(not graph.centre, "a sequence of coefficients is that of a series at 0")
    with ctx.workprec(SIGN_PRECISIONS[0]):
        for constant in graph.constants:
            ball = graph.ring.field.enclosures.symbol(constant.position)
            require(ball.is_finite() and ball.imag.is_zero(), "a constant of an inequality is not shown to be real")


class Inequality(NamedTuple):
    """left > right, or left ≥ right."""

    left: Sequence
    right: Sequence
    strict: bool
    graph: Graph | None = None

    def holds_for(self, difference: Scalar) -> bool:
        if not isinstance(difference, fmpq):
            if self.graph is None:
                raise Rejection("a term is not rational")
            difference = sign_of(self.graph, difference)
        return difference > 0 if self.strict else difference >= 0

    def require_at(self, indices: range, differences: Iterable[Scalar]) -> None:
        for n, difference in zip(indices, differences, strict=True):
            require(self.holds_for(difference), f"the inequality fails at index {n}")

    def is_difference(self, node: Sequence) -> bool:
        """Whether the node is an `add` of `left` and a `negate` of `right`."""
        if node.keys["op"] != "add" or len(node.keys["terms"]) != 2:
            return False
        first, second = node.keys["terms"]
        return first is self.left and second.keys["op"] == "negate" and second.keys["operand"] is self.right


def load_analysis(value: Any, graph: Graph) -> Analysis:
    from .analysis import read_analysis

    return read_analysis(value, graph)


def require_from(inequality: Inequality, before_start: range, analysis: Analysis) -> None:
    """It holds from N on because left − right is positive there, and at these indices below N by its exact terms."""
    from .positivity import require_positive

    require(inequality.is_difference(analysis.node), "the analysis is not of left minus right")
    require_positive(analysis)
    inequality.require_at(before_start, far_terms(analysis.node, before_start))


def first_failure(inequality: Inequality, before: range, graph: Graph) -> tuple[Scalar, Scalar]:
    """It holds at these indices and fails at the next one. This returns the two sides there."""

    def minus(a: Scalar, b: Scalar) -> Scalar:
        return graph.ring.dot([(a, ONE), (b, -ONE)])

    index = before.stop
    require(index >= before.start, f"the index {index} is before the start of the comparison")
    inequality.require_at(before, map(minus, far_terms(inequality.left, before), far_terms(inequality.right, before)))
    a, b = inequality.left.term(index), inequality.right.term(index)
    require(not inequality.holds_for(minus(a, b)), f"the inequality holds at index {index}")
    return a, b


def check_inequality(graph: Graph, fields: Fields) -> Theorem:
    """left > right, or ≥, holds for all n ≥ from, or first fails at `index` (spec/asymptotic.md, `inequality`)."""
    left, right = fields.get("left", graph.sequence), fields.get("right", graph.sequence)
    start, index = fields.get("from", integer), fields.optional("index", integer)
    inequality = Inequality(left, right, fields.get("strict", typed, bool), graph)
    require_real_terms(graph)
    analysis = fields.optional("analysis", lambda value: load_analysis(value, graph))
    if analysis is not None and index is None:
        compared = range(start, analysis.start)
    elif analysis is None and index is not None:
        compared = range(start, index)
    else:
        raise Rejection("exactly one of analysis and index must be null")
    graph.budget.check(TERMS, compared.stop - start)
    printer, n = Printer(graph), graph.index
    sides = [str(printer.expression(side)) for side in (left, right)]
    claim = (" > " if inequality.strict else " >= ").join(sides)
    data = {**fields.as_written("from", "index", "strict"), "sides": sides}

    if analysis:
        require_from(inequality, compared, analysis)
        method = f"{analysis.method()}; earlier terms compared exactly"
        return printer.theorem("proved", f"{claim} for all {n} >= {start}", method, {**data, "values": None})

    values = [str(printer.quotient(value)) for value in first_failure(inequality, compared, graph)]
    claim += f" is false at {n} = {index}: from {n} = {start} on it first fails there"
    claim += f", with the values {' and '.join(values)}"
    return printer.theorem("refuted", claim, f"terms compared at {n} = {start}..{index}", {**data, "values": values})

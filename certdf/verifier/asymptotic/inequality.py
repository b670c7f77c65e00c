"""The claim `inequality` (spec/asymptotic.md, Claims)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import ctx, fmpq

from ..exact.far_terms import far_terms
from ..kernel.budget import TERMS
from ..kernel.graph import Graph
from ..kernel.ring import Scalar
from ..kernel.statement import Printer, Theorem
from ..kernel.stops import Rejection, require
from ..kernel.syntax import Fields, integer, typed

if TYPE_CHECKING:
    from .analysis import Analysis
    from .solutions import Solution


def holds(difference: Scalar, strict: bool) -> bool:
    if not isinstance(difference, fmpq):
        raise Rejection("a term is not rational")
    return difference > 0 if strict else difference >= 0


def outweighs(phi: Solution, analysis: Analysis) -> bool:
    """Whether the first term of this solution is positive, and larger than all the rest of a(n) for n ≥ N."""
    logs = [log for log, k in phi.support if k == 0]
    if not (logs and phi.real and phi.rate.ball.real > 0):
        return False
    others = {other: [p for p in other.support if (other, p) != (phi, (logs[-1], 0))] for other in analysis.constants}
    rest, first = analysis.remainder(others, phi.exponent, logs[-1]), analysis.constants[phi] * phi.series[logs[-1]][0]
    return rest is not None and first.is_finite() and rest < first.real


def read_analysis(value: Any, graph: Graph) -> Analysis:
    """A refutation has none, and so does not load it."""
    from .analysis import Analysis

    return Analysis(value, graph)


def check_inequality(graph: Graph, fields: Fields) -> Theorem:
    left, right = fields.get("left", graph.sequence), fields.get("right", graph.sequence)
    start, index = fields.get("from", integer), fields.optional("index", integer)
    strict = fields.get("strict", typed, bool)
    require(set(graph.parameters) <= {"Pi"}, "an inequality has a parameter other than Pi")
    analysis = fields.optional("analysis", lambda value: read_analysis(value, graph))
    require((analysis is None) != (index is None), "exactly one of analysis and index must be null")
    indices = range(start, analysis.start if analysis else index or 0)
    graph.budget.check(TERMS, indices.stop - start)
    printer, n = Printer(graph), graph.index
    sides = [str(printer.expression(side)) for side in (left, right)]
    claim = (" > " if strict else " >= ").join(sides)
    data = {**fields.as_written("from", "index", "strict"), "sides": sides}

    if analysis:
        terms = analysis.node.keys["terms"] if analysis.node.keys["op"] == "add" else []
        subtracted = [(node.keys["op"], node.keys.get("operand")) for node in terms[1:]]
        require(terms[:1] == [left] and subtracted == [("negate", right)], "the analysis is not of left minus right")
        with ctx.workprec(analysis.precision):
            require(any(outweighs(phi, analysis) for phi in analysis.constants), "no positive term outweighs the rest")
        differences = far_terms(analysis.node, indices)
    else:
        require(indices.stop >= start, f"the index {index} is before the start of the comparison")
        pairs = zip(far_terms(left, indices), far_terms(right, indices), strict=True)
        differences = (graph.ring.dot([(a, fmpq(1)), (b, fmpq(-1))]) for a, b in pairs)
    for m, difference in zip(indices, differences, strict=True):
        require(holds(difference, strict), f"the inequality fails at index {m}")
    if analysis:
        method = f"{analysis.method()}; earlier terms compared exactly"
        return printer.theorem("proved", f"{claim} for all {n} >= {start}", method, {**data, "values": None})

    a, b = left.term(indices.stop), right.term(indices.stop)
    require(not holds(graph.ring.dot([(a, fmpq(1)), (b, fmpq(-1))]), strict), f"the inequality holds at index {index}")
    claim += f" is false at {n} = {index}: from {n} = {start} on it first fails there"
    values = [str(printer.quotient(value)) for value in (a, b)]
    claim += f", with the values {values[0]} and {values[1]}"
    return printer.theorem("refuted", claim, f"terms compared at {n} = {start}..{index}", {**data, "values": values})

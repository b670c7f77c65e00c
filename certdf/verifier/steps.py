"""The two rules (spec/exact.md, Steps)."""

from collections.abc import Iterable

from .arithmetic import common_kind
from .forms import Operator
from .graph import Graph
from .limits import TERMS, Rejection, require
from .nodes import Node, Sequence, Series
from .operators import Equation
from .syntax import Fields, integer, null, pair


def read_sides(graph: Graph, fields: Fields) -> tuple[Node, Node, int | None]:
    left, right = fields.get("left", graph.node), fields.get("right", graph.node)
    return left, right, fields.get("from", integer if common_kind(left, right) is Sequence else null)


def require_equal_terms(left: Node, right: Node, indices: Iterable[int]) -> None:
    for n in indices:
        if left.term(n) != right.term(n):
            raise Rejection(f"the two sides differ at index {n}")


def check_record(graph: Graph, fields: Fields, key: str, left: Node, right: Node) -> None:
    for n, value in fields.each(key, pair, graph.scalar):
        require(left.term(n) == value and right.term(n) == value, f"{key}: the value at index {n} is wrong")


def establish(node: Node, operator: Operator, start: int) -> None:
    if isinstance(node, Sequence):
        node.adopt(operator, start)
    elif isinstance(node, Series):
        node.equation = Equation(node.ring, operator)


def annihilator(graph: Graph, fields: Fields) -> None:
    ring, node = graph.ring, fields.get("node", graph.node)
    operator = fields.get("operator", graph.operator, node.kind)
    advance = ring.shift if isinstance(node, Sequence) else ring.derivative
    require(ring.annihilates(operator, node.form, advance), "the operator does not annihilate the node")
    establish(node, operator, ring.threshold)


def equal(graph: Graph, fields: Fields) -> None:
    ring, (left, right, start) = graph.ring, read_sides(graph, fields)
    operator = fields.get("operator", graph.operator, left.kind)
    advance = ring.derivative if start is None else ring.shift
    require(
        ring.annihilates(operator, left.form - right.form, advance), "the operator does not annihilate the difference"
    )
    if start is None:
        free = Equation(ring, operator).free_indices
        require_equal_terms(left, right, free)
        law, compared = "a differential equation", ", ".join(f"{graph.variable}^{m}" for m in free)
    else:
        ring.raise_threshold(start)
        ring.raise_past(operator[-1])
        end = ring.threshold + len(operator) - 1
        ring.budget.check(TERMS, end - start)
        require_equal_terms(left, right, range(start, end))
        law, compared = "a recurrence", f"{graph.index} = {start}..{end - 1}" if start < end else ""
    check_record(graph, fields, "checked", left, right)
    left.form = right.form
    if isinstance(right, Sequence) and (known := right.find_recurrence()):
        establish(left, known.operator, max(known.start, ring.threshold))
    elif isinstance(right, Series) and right.equation:
        establish(left, right.equation.operator, 0)
    terms = f"terms compared at {compared}" if compared else "it leaves no term free"
    graph.equalities[left, right, start] = f"the difference satisfies {law} of order {len(operator) - 1}; {terms}"


RULES = {"annihilator": annihilator, "equal": equal}

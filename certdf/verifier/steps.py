"""The two rules (spec/exact.md, Steps)."""

from collections.abc import Callable, Iterable

from .arithmetic import common_kind
from .graph import Graph, load_module
from .limits import require
from .node import Node
from .syntax import Fields, integer, null, pair


def read_sides(graph: Graph, fields: Fields) -> tuple[Node, Node, int | None]:
    left, right = fields.get("left", graph.node), fields.get("right", graph.node)
    return left, right, fields.get("from", integer if common_kind(left, right).kind == "sequence" else null)


def require_equal_terms(left: Node, right: Node, indices: Iterable[int]) -> None:
    for n in indices:
        require(left.term(n) == right.term(n), f"the two sides differ at index {n}")


def check_record(graph: Graph, fields: Fields, key: str, left: Node, right: Node) -> None:
    for n, value in fields.each(key, pair, graph.scalar):
        require(left.term(n) == value and right.term(n) == value, f"{key}: the value at index {n} is wrong")


def annihilator(graph: Graph, fields: Fields) -> None:
    node = fields.get("node", graph.node)
    operator = fields.get("operator", graph.operator, node.kind)
    require(graph.ring.annihilates(operator, [node.form], node.kind), "the operator does not annihilate the node")
    node.adopt(operator)


def equal(graph: Graph, fields: Fields) -> None:
    left, right, start = read_sides(graph, fields)
    operator = fields.get("operator", graph.operator, left.kind)
    choices = [[left.form - right.form]]
    if right.has_operator(operator):
        choices.insert(0, [node.form for node in left.keys.get("terms", [left])])
    vanishes = any(graph.ring.annihilates(operator, forms, left.kind) for forms in choices)
    require(vanishes, "the operator does not annihilate the difference")
    free = left.free_indices(operator, start)
    require_equal_terms(left, right, free)
    check_record(graph, fields, "checked", left, right)
    left.form = right.form
    left.adopt_from(right)
    graph.equalities[left, right, start] = len(operator) - 1, free


RULES: dict[str, Callable[..., None]] = {
    "annihilator": annihilator,
    "equal": equal,
    "expand": lambda *both: load_module("flint_series").expand(*both),
}

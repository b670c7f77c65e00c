"""The nodes of both kinds (spec/exact.md, Both kinds)."""

from .graph import Graph, load_module
from .limits import require
from .node import Node
from .ring import ONE, Scalar
from .syntax import Fields, choice, integer


def common_kind(*nodes: Node) -> type[Node]:
    require(all(node.kind == nodes[0].kind for node in nodes), "a sequence and a series cannot be combined")
    return type(nodes[0])


def add(nodes: list[Node], sign: Scalar = ONE) -> Node:
    def term(n: int) -> Scalar:
        return ring.dot([(node.term(n), sign) for node in nodes])

    ring, low = nodes[0].ring, min(node.low for node in nodes)
    return common_kind(*nodes)(ring, term, lambda: ring.combine([(node.form, sign) for node in nodes]), low)


def admit_polynomial(graph: Graph, fields: Fields) -> Node:
    kind = fields.get("kind", choice, ("sequence", "series"))
    return load_module(kind).polynomial(graph.ring, fields.get("value", graph.quotient, kind))


def admit_add(graph: Graph, fields: Fields) -> Node:
    return add(fields.each("terms", graph.node, least=1))


def admit_negate(graph: Graph, fields: Fields) -> Node:
    return add([fields.get("operand", graph.node)], -ONE)


def admit_multiply(graph: Graph, fields: Fields) -> Node:
    left, right = fields.get("left", graph.node), fields.get("right", graph.node)
    return common_kind(left, right).times(left, right)


def admit_power(graph: Graph, fields: Fields) -> Node:
    return fields.get("base", graph.node).power(fields.get("exponent", integer, 0))

"""Clearing denominators that are D-finite but have no D-finite reciprocal, such as the cosine under a tangent."""

from collections import Counter
from functools import reduce
from typing import NamedTuple

from certdf.errors import Undecided
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Node


class Quotient(NamedTuple):
    """Each node in it has a form, and no factor below is the zero series."""

    above: Node
    below: Counter[Node]


def multiplied(first: Node, factors: Counter[Node]) -> Node:
    return reduce(build.multiply, (build.power(factor, count) for factor, count in factors.items()), first)


class Clearing:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._known: dict[Node, Quotient] = {}

    def quotient(self, node: Node) -> Quotient:
        if node not in self._known:
            self._known[node] = self._quotient(node)
        return self._known[node]

    def _quotient(self, node: Node) -> Quotient:
        is_arithmetic = isinstance(node, nodes.Add | nodes.Negate | nodes.Multiply | nodes.Power | nodes.Derivative)
        parts = list(map(self.quotient, node.children)) if is_arithmetic or isinstance(node, nodes.Divide) else []
        if not any(part.below for part in parts):
            try:
                self._workspace.form(node)
                return Quotient(node, Counter())
            except Undecided:
                if not isinstance(node, nodes.Divide):
                    raise
        above, below = parts[0]
        match node:
            case nodes.Add():
                common = reduce(Counter.__or__, (part.below for part in parts))
                return Quotient(nodes.Add(tuple(multiplied(a, common - b) for a, b in parts)), common)
            case nodes.Negate():
                return Quotient(nodes.Negate(above), below)
            case nodes.Multiply():
                return Quotient(nodes.Multiply(above, parts[1].above), below + parts[1].below)
            case nodes.Power():
                return Quotient(nodes.Power(above, node.exponent), Counter(list(below.elements()) * node.exponent))
            case nodes.Divide():
                divisor, lifted = parts[1]
                return Quotient(multiplied(above, lifted - below), (below - lifted) + Counter([divisor]))
        whole = multiplied(build.constant("series", 1), below)
        slopes = nodes.Multiply(nodes.Derivative(above), whole), nodes.Multiply(above, nodes.Derivative(whole))
        return Quotient(build.subtract(*slopes), below + below)

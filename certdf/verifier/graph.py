"""The header of a certificate, its nodes so far, and the readers that refer to them."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from .forms import Forms, Operator
from .limits import GENERATORS, NODES, ORDER, BeyondLimit, Budget, Rejection, located, require, shown
from .nodes import Node, Sequence, Series
from .ring import Fraction, Scalar
from .syntax import NAME, Fields, choice, integer, quotient, typed

N = TypeVar("N", bound=Node)
Admit = Callable[["Graph", Fields], Node]

# Terms and forms are computed recursively, so this limit does not grow with the effort.
DEPTH = 150


class Graph:
    def __init__(self, header: Fields, budget: Budget, ops: Mapping[str, Admit], reserved: Collection[str]) -> None:
        self.ops, self.reserved = ops, reserved
        self.names: set[str] = set()
        self.index, self.variable = header.get("index", self.declare), header.get("variable", self.declare)
        parameters = header.each("parameters", self.declare, "Pi")
        generators = header.get("generators", integer, 0)
        self.entries = header.get("nodes", typed, list)
        budget.check(GENERATORS, generators + len(parameters))
        budget.check(NODES, len(self.entries))
        self.ring = Forms(budget, generators, len(parameters))
        self.parameters = {name: generators + 1 + i for i, name in enumerate(parameters)}
        self.nodes: list[Node] = []
        self.roots: dict[tuple[Node, int], Fraction] = {}
        # For each `equal` step that has passed, by its left, right and from: what was checked.
        self.equalities: dict[tuple[Node, Node, int | None], str] = {}

    def declare(self, name: Any, exception: str = "") -> str:
        require(re.fullmatch(NAME, typed(name, str)), f"{shown(name)} is not a name")
        require(name not in self.reserved or name == exception, f"the name {name} is reserved")
        require(name not in self.names, f"the name {name} is used twice")
        self.names.add(name)
        return name

    def admit(self, count: int) -> None:
        """Admit the first `count` nodes, in order."""
        for position in range(len(self.nodes), min(count, len(self.entries))):
            with located(f"node {position}"):
                fields = Fields(self.entries[position])
                node = self.ops[fields.get("op", choice, self.ops)](self, fields)
                fields.finish()
                values = [item for v in fields.values.values() for item in (v if isinstance(v, list) else [v])]
                for child in (value for value in values if isinstance(value, Node)):
                    node.depth = max(node.depth, child.depth + 1)
                    node.size += 1 if "initial" in child.keys else child.size
                if node.depth > DEPTH:
                    raise BeyondLimit(f"the depth of a node is past the limit of {DEPTH}")
                node.keys = fields.values
                self.nodes.append(node)

    def node(self, position: Any) -> Node:
        require(integer(position, 0) < len(self.nodes), f"there is no earlier node {position}")
        return self.nodes[position]

    def sequence(self, position: Any) -> Sequence:
        return of_kind(self.node(position), Sequence)

    def series(self, position: Any) -> Series:
        return of_kind(self.node(position), Series)

    def scalar(self, value: Any) -> Scalar:
        return quotient(self.ring, value, self.parameters)

    def quotient(self, value: Any, kind: str) -> Fraction:
        variable = self.index if kind == "sequence" else self.variable
        return self.ring.lift(quotient(self.ring, value, self.parameters, variable))

    def operator(self, value: Any, kind: str) -> Operator:
        self.ring.budget.check(ORDER, len(typed(value, list)) - 1)
        operator = [self.quotient(item, kind) for item in value]
        require(operator and operator[-1], "the last coefficient is zero or missing")
        return operator


def of_kind(node: Node, kind: type[N]) -> N:
    if not isinstance(node, kind):
        raise Rejection(f"expected a {kind.kind}, found a {node.kind}")
    return node

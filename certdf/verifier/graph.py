"""The header of a certificate, its nodes so far, and the readers that refer to them."""

from __future__ import annotations

import re
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .forms import Forms, Operator
from .limits import GENERATORS, NODES, ORDER, BeyondLimit, Budget, located, require, shown
from .node import Node
from .ring import Fraction, Scalar
from .syntax import NAME, Fields, choice, integer, quotient, typed

if TYPE_CHECKING:
    from .sequence import Sequence
    from .series import Series

# Each `op` is admitted by the function admit_<op> of its module.
MODULES = {
    "arithmetic": "polynomial add negate multiply power",
    "sequence_ops": "ratio named binomial pochhammer reindex sum interlace",
    "sequence_definition": "recurrence",
    "series_ops": "divide raise derivative integral compose function differential",
    "algebraic": "algebraic",
    "telescoping": "definite_sum",
    "conversions": "coefficients generating",
}
OPS = {op: module for module, ops in MODULES.items() for op in ops.split()}

RESERVED = """factorial fibonacci lucas catalan harmonic hermite legendre laguerre chebyshev_t chebyshev_u binomial
    pochhammer exp log sin cos tan sinh cosh asin acos asinh atan atanh besselj hypergeom sum diff integral subs
    coefficient interlace sqrt oo O I e Gamma lambertw root Q for all where and over Pi"""

# Terms and forms are computed recursively, so this limit does not grow with the effort.
DEPTH = 150


def load_module(name: str) -> Any:
    """A module of this folder. Loading it only when needed keeps small what each certificate rests on."""
    return import_module(f".{name}", __package__)


class Graph:
    def __init__(self, header: Fields, budget: Budget) -> None:
        self.names: set[str] = set()
        self.index, self.variable = header.get("index", self.declare), header.get("variable", self.declare)
        parameters = header.each("parameters", self.declare, "Pi")
        require({"pi", "PI"}.isdisjoint(parameters), "a parameter named pi or PI would be read as Pi")
        generators = header.get("generators", integer, 0)
        self.entries = header.get("nodes", typed, list)
        budget.check(GENERATORS, generators + len(parameters))
        budget.check(NODES, len(self.entries))
        self.ring = Forms(budget, generators, len(parameters))
        self.parameters = {name: generators + 1 + i for i, name in enumerate(parameters)}
        self.nodes: list[Node] = []
        # The nodes that the statement shows.
        self.printed: set[Node] = set()
        # A definition and the step that proves it often hold the same large operator.
        self.operators: dict[tuple[str, ...], Operator] = {}
        self.roots: dict[tuple[Node, int], Fraction] = {}
        # For each `equal` step that has passed, by its left, right and from: the order and the indices compared.
        self.equalities: dict[tuple[Node, Node, int | None], tuple[int, list[int]]] = {}

    def declare(self, name: Any, exception: str = "") -> str:
        require(re.fullmatch(NAME, typed(name, str)), f"{shown(name)} is not a name")
        require(name not in RESERVED.split() or name == exception, f"the name {name} is reserved")
        require(name not in self.names, f"the name {name} is used twice")
        self.names.add(name)
        return name

    def admit(self, count: int) -> None:
        """Admit the first `count` nodes, in order."""
        for position in range(len(self.nodes), min(count, len(self.entries))):
            with located(f"node {position}"):
                fields = Fields(self.entries[position])
                op = fields.get("op", choice, OPS)
                node = getattr(load_module(OPS[op]), f"admit_{op}")(self, fields)
                fields.finish()
                values = [item for v in fields.values.values() for item in (v if isinstance(v, list) else [v])]
                for child in (value for value in values if isinstance(value, Node)):
                    node.depth = max(node.depth, child.depth + 1)
                    node.size += 1 if "initial" in child.keys else child.size
                if node.depth > DEPTH:
                    raise BeyondLimit(f"the depth of a node is past the limit of {DEPTH}")
                node.keys = fields.values
                self.nodes.append(node)

    def without_hints(self) -> list[dict[str, Any]]:
        """The nodes as JSON values, once all are admitted."""
        return [{key: entry[key] for key in entry if key not in ("valuation", "telescoper")} for entry in self.entries]

    def node(self, position: Any) -> Node:
        require(integer(position, 0) < len(self.nodes), f"there is no earlier node {position}")
        return self.nodes[position]

    def of_kind(self, position: Any, kind: str) -> Any:
        require(self.node(position).kind == kind, f"node {position} is not a {kind}")
        return self.nodes[position]

    def sequence(self, position: Any) -> Sequence:
        return self.of_kind(position, "sequence")

    def series(self, position: Any) -> Series:
        return self.of_kind(position, "series")

    def scalar(self, value: Any) -> Scalar:
        return quotient(self.ring, value, self.parameters)

    def quotient(self, value: Any, kind: str) -> Fraction:
        variable = self.index if kind == "sequence" else self.variable
        return self.ring.lift(quotient(self.ring, value, self.parameters, variable))

    def operator(self, value: Any, kind: str) -> Operator:
        self.ring.budget.check(ORDER, len(typed(value, list)) - 1)
        if (key := (kind, *[typed(item, str) for item in value])) not in self.operators:
            self.operators[key] = [self.quotient(item, kind) for item in value]
        operator = self.operators[key]
        require(operator and operator[-1], "the last coefficient is zero or missing")
        return operator

"""The nodes that are spelled as rational functions, expanded exactly (spec/numerical.md, Pieces)."""

from functools import cache

from ..kernel.node import Node
from ..kernel.ring import Fraction

RATIONAL = ("polynomial", "add", "negate", "multiply", "divide", "power")


def children(node: Node) -> list[Node]:
    """In the order in which the node's keys were read."""
    values = [item for value in node.keys.values() for item in (value if isinstance(value, list) else [value])]
    return [value for value in values if isinstance(value, Node)]


class RationalParts:
    """Each node is expanded when it is first needed."""

    def __init__(self) -> None:
        self.is_rational, self.expanded = cache(self._is_rational), cache(self._expanded)

    def _is_rational(self, node: Node) -> bool:
        return node.keys["op"] in RATIONAL and all(map(self.is_rational, children(node)))

    def _expanded(self, node: Node) -> Fraction:
        keys, expanded = node.keys, self.expanded
        match keys["op"]:
            case "polynomial":
                return keys["value"]
            case "negate":
                return node.ring.combine([(expanded(keys["operand"]), -1)])
            case "multiply":
                return expanded(keys["left"]) * expanded(keys["right"])
            case "divide":
                return expanded(keys["numerator"]) / expanded(keys["denominator"])
            case "power":
                return expanded(keys["base"]) ** keys["exponent"]
        return node.ring.combine([(expanded(term), 1) for term in keys["terms"]])

"""The steps and claims of an exact certificate (spec/exact.md)."""

from typing import NamedTuple

from certdf.algebra.operators import Operator
from certdf.algebra.ratio import Ratio
from certdf.holonomic.expressions.nodes import Node

Checked = tuple[tuple[int, Ratio], ...]


class Annihilator(NamedTuple):
    node: Node
    operator: Operator


class Equal(NamedTuple):
    left: Node
    right: Node
    start: int | None
    operator: Operator
    checked: Checked
    multiplier: Node | None = None


class Expand(NamedTuple):
    node: Node
    last: int


Step = Annihilator | Equal | Expand

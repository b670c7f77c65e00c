"""Replacing a child, for one parent, by a definition that is proved equal to it and suits that parent better.

A stand-in is a sum with that child as its one term. It prints as the child, and takes the definition's form
and operator, while other uses of the child keep the form that they may have been computed with.
"""

from certdf import limits
from certdf.errors import Undecided
from certdf.holonomic.closure import reduction
from certdf.holonomic.closure.forms import Form
from certdf.holonomic.closure.ledger import Ledger
from certdf.holonomic.closure.reduction import Equality
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.unrolling.terms import UndefinedTerm

_ALGEBRAIC_UNKNOWNS = 120


class StandIns:
    """Operators of at least the order `reduce_from` are worth a search for a smaller one."""

    def __init__(self, ledger: Ledger, reduce_from: int) -> None:
        self._ledger, self._reduce_from = ledger, reduce_from
        self._chosen: dict[tuple[Node, int], Node] = {}
        self._carriers: dict[Node, Node] = {}
        self._recorded: dict[tuple[Node, Node], Node] = {}

    def child(self, parent: Node, position: int) -> Node:
        return self._chosen.get((parent, position), parent.children[position])

    def has_carrier(self, node: Node) -> bool:
        return node in self._carriers

    def smallest(self, node: Node) -> Node:
        """The node, or a stand-in with a smaller operator."""
        if node not in self._carriers:
            ledger, carrier = self._ledger, node
            is_simple = isinstance(node, nodes.Named | nodes.Binomial | nodes.Pochhammer)
            order = 0 if is_simple else len(ledger.annihilator(node)) - 1
            if order >= self._reduce_from and not self._has_pole(node):
                found = reduction.smallest(ledger, node, start := ledger.threshold)
                carrier = self._record(node, found, start) if found.order < order else node
            self._carriers[node] = carrier
        return self._carriers[node]

    def with_operator(self, parent: Node, position: int = 0) -> Node:
        """The child whose operator the parent builds on."""
        self._chosen[parent, position] = self.smallest(parent.children[position])
        return self._chosen[parent, position]

    def invertible(self, parent: Node, position: int) -> tuple[Node, Form]:
        """The child to divide by, and the inverse of its form: cosh + sinh has none, but its definition has."""
        ledger, node = self._ledger, parent.children[position]
        algebra = ledger.algebra(node)
        if (inverse := algebra.inverse(ledger.form(node))) is not None:
            return node, inverse
        start = ledger.threshold
        found = None if self._has_pole(node) else reduction.smallest(ledger, node, start)
        if found and found.order > 1:
            found = self._algebraic(node) if node.kind == "series" else None
        if found is None:
            kind = "hypergeometric" if node.kind == "sequence" else "algebraic or hyperexponential"
            raise Undecided(
                f"{ledger.show(node)} is not known to be {kind}, so its reciprocal or power is not D-finite"
                " by any closure rule"
            )
        stand_in = self._chosen[parent, position] = self._record(node, found, start)
        if (inverse := algebra.inverse(ledger.form(stand_in))) is None:
            raise UndefinedTerm(f"the denominator {ledger.show(node)} is 0 for all large indices")
        return stand_in, inverse

    def algebraic(self, parent: Node, position: int) -> Node | None:
        """The child as an algebraic series, if it is one in disguise."""
        node = parent.children[position]
        if (found := self._algebraic(node)) is None:
            return None
        self._chosen[parent, position] = self._record(node, found, 0)
        return self._chosen[parent, position]

    def _algebraic(self, node: Node) -> Equality | None:
        if self._ledger.branches.is_branched(node):
            return None
        return reduction.algebraic(self._ledger, node, _ALGEBRAIC_UNKNOWNS * limits.current_effort())

    def _has_pole(self, node: Node) -> bool:
        ledger = self._ledger
        return node.kind == "series" and (ledger.branches.is_branched(node) or ledger.terms.series.pole_order(node) > 0)

    def _record(self, node: Node, found: Equality, start: int) -> Node:
        if (node, found.definition) not in self._recorded:
            stand_in = nodes.Add((node,))
            while stand_in in self._ledger.admitted:
                stand_in = nodes.Add((stand_in,))
            self._ledger.admit(stand_in)
            self._ledger.record_equal(stand_in, found.definition, start, found.operator)
            self._recorded[node, found.definition] = stand_in
        return self._recorded[node, found.definition]

"""What is continued from the centre: a series, which may be branched, or its antiderivative."""

from math import factorial

from flint import ctx

from certdf.algebra.constants import enclosure, is_shown_nonzero
from certdf.algebra.operators import Operator
from certdf.algebra.ratio import ZERO, Ratio, T
from certdf.errors import Undecided
from certdf.holonomic.closure.workspace import Workspace
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import constants_of

_FIRST_TERMS = 3


class Subject:
    """The node or, if it `is_integrated`, the antiderivative without a constant term, which may have a logarithm."""

    def __init__(self, workspace: Workspace, node: Node, is_integrated: bool = False) -> None:
        self.workspace, self.node, self.is_integrated = workspace, node, is_integrated
        self.is_branched = workspace.branches.is_branched(node)

    def operator(self, is_reduced: bool) -> Operator:
        """In the variable itself, and not in that less the centre. A reduced one has fewer singular points to avoid."""
        workspace, centre = self.workspace, self.workspace.names.centre
        if is_reduced:
            self.node = workspace.stand_ins.smallest(self.node)
        found = (ZERO,) * self.is_integrated + workspace.equation(self.node, least_order=1 - self.is_integrated)
        return tuple(p.substitute(T - centre) for p in found) if centre else found

    def has_constants(self) -> bool:
        """Whether the formula of a Laurent series, or one of its first terms, has an irrational constant but Pi."""
        if self.is_branched:
            return False
        self.workspace.admit(self.node)
        terms = (self.workspace.value(self.node, index) for index in range(_FIRST_TERMS))
        return bool(constants_of(self.node)) or any(term.has_constants() for term in terms)

    def has_irrational_exponent(self) -> bool:
        parts = self.workspace.branches.parts(self.node) if self.is_branched else []
        return any(part.exponent.rational() is None for part in parts)

    def coordinate(self, exponent: Ratio, log: int) -> Ratio:
        """The coefficient of z^exponent log(z)^log/log!."""
        if not self.is_integrated:
            return self._of_node(exponent, log)
        # The derivative has exponent*g(log) + g(log + 1) as its coordinate at the exponent less 1.
        if not exponent:
            return self._of_node(exponent - 1, log - 1) if log else ZERO
        value, highest = ZERO, max(part.log for part in self.workspace.branches.parts(self.node))
        for k in range(highest, log - 1, -1):
            value = (self._of_node(exponent - 1, k) - value) / exponent
        return value

    def _of_node(self, exponent: Ratio, log: int) -> Ratio:
        if self.is_branched:
            return self.workspace.branches.coefficient(self.node, exponent, log) * factorial(log)
        index = exponent.integer()
        return ZERO if log or index is None else self.workspace.value(self.node, index)

    def has_limit(self) -> bool:
        """At the centre: whether each term is constant or tends to 0."""
        if not self.is_branched:
            return not self.workspace.terms.series.pole_order(self.node)
        branches = self.workspace.branches
        for exponent, log, series in branches.parts(self.node):
            index = branches.expansions.low(series)
            with ctx.workprec(256 + 4 * exponent.bits()):
                while not (real := enclosure(power := exponent + (index + self.is_integrated)).real) > 0:
                    term = Ratio.of(branches.expansions.coefficient(series, index))
                    if term and (log or power or self.is_integrated):
                        if real <= 0 and is_shown_nonzero(term):
                            return False
                        raise Undecided("cannot tell whether a term of the series has a limit where it is expanded")
                    index += 1
        return True

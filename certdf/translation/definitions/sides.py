"""First terms such as sqrt(1 - z), on the side of the centre where a path starts.

As a series, a root or logarithm of c*t^v + ... has the argument arg(c) + v*arg(t), where t is the variable less the
centre. That is the principal one for t > 0. In another direction it may be off by whole turns, which are taken out.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from flint import acb, arb, ctx

from certdf.algebra import constants
from certdf.algebra.numbers import Number
from certdf.algebra.numbers.arithmetic import subtract
from certdf.algebra.ratio import Ratio
from certdf.errors import Undecided
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import Names, brief, constants_of, parameters
from certdf.holonomic.unrolling.branched import Branches, branching_operand
from certdf.holonomic.unrolling.terms import Terms
from certdf.translation.definitions.branched_conditions import starts_of

_PRECISION = 512


def facing(root: Node, names: Names, centre: Number, vertices: Sequence[Number]) -> Node:
    """The series whose typed first terms have their principal values from the centre towards each of the vertices."""
    typed = [node for node in nodes.walk(root) if isinstance(node, nodes.BranchedDefinition) and node.typed]
    found = set()
    for vertex in (vertex for vertex in vertices if typed and vertex != centre):
        side = _Side(names, subtract(vertex, centre))
        # The roots beside a definition turn with it, so that y/sqrt(1 - z) stays 1.
        found.add(side.turned(root) if any(side.turned(node) != node for node in typed) else root)
    if len(found) > 1:
        raise Undecided(
            f"the first terms of {typed[0].name}, with their principal values, are different solutions on different"
            f" sides of {centre}; split the integral"
        )
    return found.pop() if found else root


class _Side:
    def __init__(self, names: Names, direction: Number) -> None:
        self.names, self.branches = names, Branches(Terms(names))
        with ctx.workprec(_PRECISION + 4 * direction.height()):
            self.direction = direction.ball()
        self.is_ahead = self.direction.imag.is_zero() and self.direction.real > 0
        self.turned = cache(self._turned)

    def _turned(self, node: Node) -> Node:
        match node:
            case nodes.BranchedDefinition(typed=nodes.Typed(terms, order)) if not self.is_ahead:
                self._refuse_hidden_roots(terms)
                turned = self.turned(terms)
                return node if turned == terms else replace(node, initial=starts_of(turned, order, self.branches))
            case nodes.Add():
                return replace(node, terms=tuple(map(self.turned, node.terms)))
            case nodes.Negate() | nodes.Multiply() | nodes.Divide() | nodes.Derivative() | nodes.Integral():
                return type(node)(*map(self.turned, node.children))
            case nodes.Compose():
                return replace(node, inner=self.turned(node.inner))
            case nodes.Power() | nodes.Raise():
                return self._principal(replace(node, base=self.turned(node.base)))
            case nodes.Function():
                return self._principal(replace(node, argument=self.turned(node.argument)))
        return node

    def _refuse_hidden_roots(self, terms: Node) -> None:
        """The outer series of a composition is entered from a side of its own."""
        outers = (node.outer for node in nodes.walk(terms) if isinstance(node, nodes.Compose))
        if hidden := next((node for node in nodes.walk(*outers) if branching_operand(node)), None):
            raise Undecided(f"cannot tell the branch of {brief(hidden, self.names)} in the first terms; avoid subs")

    def _principal(self, node: nodes.Power | nodes.Raise | nodes.Function) -> Node:
        if (operand := branching_operand(node)) is None or not (turns := self._turns(node, operand)):
            return node
        if isinstance(node, nodes.Function) and node.name == "log":
            return build.add(node, build.constant("series", -2 * turns * constants.PI * constants.imaginary_unit()))
        exponent = node.upper[0] if isinstance(node, nodes.Function) else Ratio.of(node.exponent)
        return build.multiply(build.constant("series", constants.power(-1, -2 * turns * exponent)), node)

    def _turns(self, node: Node, operand: Node) -> int:
        """By how many the argument that the series gives to the operand exceeds the principal one."""
        first, exponent = self.branches.first_term(node, operand)
        with ctx.workprec(_PRECISION + 4 * first.bits()):
            size, power = constants.enclosure(first), constants.enclosure(exponent).real
            # Counted from the cut, so that the principal arguments are those in (-1, 0].
            angle = (size.arg() + power * self.direction.arg()) / (2 * arb.pi()) - 0.5
            turns = angle.ceil().unique_fmpz()
            if turns is None and self._stays_on_the_cut(operand, size, exponent):
                turns = angle.unique_fmpz()
        if turns is None:
            raise Undecided(
                f"cannot tell on which side of its branch cut {brief(node, self.names)} is where the path starts;"
                " start the path in another direction"
            )
        return int(turns)

    def _stays_on_the_cut(self, operand: Node, size: acb, exponent: Ratio) -> bool:
        """Whether the operand, whose first term is near the cut, is real along the first segment."""
        if (power := exponent.integer()) is None:
            return False
        if isinstance(operand, nodes.Polynomial) and operand.value.degree() == power:
            return bool((size * self.direction**power).imag.is_zero())
        parts = list(nodes.walk(operand))
        if any(branching_operand(part) or isinstance(part, nodes.BranchedDefinition) for part in parts):
            return False
        balls = [self.direction, *(constants.enclosure(Ratio.symbol(atom.name)) for atom in constants_of(operand))]
        return parameters(operand) <= {"Pi"} and all(ball.imag.is_zero() for ball in balls)

"""Calls and powers that are read one residue class of n at a time.

One is read so if it has an integer part of n in it, or if an argument has a fractional slope in n.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import lcm

from certdf.algebra.ratio import ONE, ZERO, Ratio, T
from certdf.errors import Undecided
from certdf.holonomic.expressions import integer_parts, nodes, strands
from certdf.holonomic.expressions.index_nodes import Rounded, Rounding, Term
from certdf.holonomic.expressions.nodes import Line, Node
from certdf.holonomic.telescoping.summands import Irregular, edge_widths
from certdf.language.diagnostics import error_at, undecided_at
from certdf.language.traversal import bound_variable, children, free_names, literal, map_children, subtrees
from certdf.language.tree import Add, Call, Expression, Multiply, Name, Power, Vector
from certdf.translation.formulas.falling import at_any_line
from certdf.translation.indices.products import FractionalSlope
from certdf.translation.indices.roundings import (
    expression_of,
    is_rounding,
    rounding_of,
    roundings_in_n,
    typed_expressions,
)
from certdf.translation.rewritings import by_parts, watched
from certdf.translation.scope import Scope, Value, located
from certdf.translation.subexpressions import affine, constant, line
from certdf.translation.sums.products import Inseparable
from certdf.translation.sums.summands import Summands

_GAMMA = nodes.Named("Gamma", ONE)  # n!, in the shape that Gamma has on the other classes


def read(tree: Call | Power, scope: Scope, plainly: Callable[[], Value]) -> Value:
    """The value of a call or a power, which `plainly` gives unless it takes residue classes."""
    if scope.kind == "series" or scope.variable is None:
        return watched(tree, scope, plainly)
    roundings = roundings_in_n(tree, scope)
    with located(tree):
        periods = lcm(*map(integer_parts.period, roundings.values()))
        slopes = _slope_denominator(tree, scope)
    # binomial(n/2, 2) is a polynomial. But each parameter of hypergeom may end its series, or divide it by 0.
    if periods == 1 and (slopes == 1 or not (isinstance(tree, Call) and tree.name == "hypergeom")):
        try:
            return watched(tree, scope, plainly)
        except FractionalSlope as hidden:
            slopes = lcm(slopes, hidden.denominator)
        except Undecided:
            if slopes == 1:
                raise
    with located(tree):
        integer_parts.PERIOD.check(modulus := lcm(periods, slopes))
    return by_parts(tree, scope, _Classes(tree, scope, roundings, modulus).interlaced, lambda v: isinstance(v, Rounded))


def rounded(call: Call, scope: Scope) -> Value:
    """floor or ceiling where that needs no residue classes, as for a constant or for n + 1/2."""
    if len(call.arguments) != 1 or call.primes:
        raise error_at(call, f"{call.name} has the wrong arguments; write {call.name}(n/2)")
    rounding = rounding_of(call, scope)
    value = None if rounding is None else integer_parts.on_class(integer_parts.alone(rounding), 1, 0)
    if value is None or (scope.kind == "series" and value.degree() > 0):
        scope.value(call.arguments[0])  # an error in the argument comes first
        raise undecided_at(call, f"{call.name} is supported for polynomials in the index with rational coefficients")
    return value


def _slope_denominator(tree: Call | Power, scope: Scope) -> int:
    """The common denominator of the slopes of the arguments. A power such as 4^(n/2) has its own rule."""
    if isinstance(tree, Power) or is_rounding(tree, scope):
        return 1
    modulus = 1
    for argument in tree.arguments[2:] if bound_variable(tree) else tree.arguments:
        for item in argument.items if isinstance(argument, Vector) else (argument,):
            terms = expression_of(item, scope) if scope.variable in free_names(item) else None
            for coefficient, roundings in terms or ():
                if not roundings and coefficient.degree() == 1 and (slope := coefficient.coefficients()[1].rational()):
                    modulus = lcm(modulus, int(slope.q))
    return modulus


class _Classes:
    def __init__(
        self, tree: Call | Power, scope: Scope, roundings: Mapping[Expression, Rounding], modulus: int
    ) -> None:
        self.tree, self.scope, self.roundings, self.modulus = tree, scope, roundings, modulus
        self.index, self.residues = scope.variable or "", range(modulus)

    def interlaced(self) -> Node:
        offered = list(typed_expressions(self.tree, self.scope))
        if not self.roundings:  # a terminating series ends at one of these
            ends = ((Term((T + shift) / self.modulus),) for shift in self.residues)
            offered = [integer_parts.alone(Rounding("floor", end)) for end in ends]
        found = strands.interlaced([self._strand(residue) for residue in self.residues], offered)
        if not isinstance(found, Rounded):
            with suppress(Inseparable, Irregular, Undecided):
                if isinstance(other := strands.interlaced(self._definite_sums(), offered), Rounded):
                    return other
        return found

    def _scope(self, residue: int) -> Scope:
        return replace(self.scope, lowest=-((residue - self.scope.lowest) // self.modulus))

    def _on_class(self, tree: Expression, residue: int, bound: frozenset[str] = frozenset()) -> Expression:
        """The tree at modulus*n + residue, with polynomials in place of its integer parts."""
        free = free_names(tree)
        if self.index not in free or self.index in bound:
            return tree
        if isinstance(tree, Name):
            return self._polynomial(self.modulus * T + residue, tree)
        if is_rounding(tree, self.scope) and not free & bound and tree in self.roundings:
            value = integer_parts.on_class(integer_parts.alone(self.roundings[tree]), self.modulus, residue)
            if value is None:
                raise undecided_at(tree, "this integer part is no polynomial on the residue classes of the index")
            return self._polynomial(value, tree)
        if isinstance(tree, Call) and (variable := bound_variable(tree)):
            body = self._on_class(tree.arguments[0], residue, bound | {variable})
            rest = (self._on_class(argument, residue, bound) for argument in tree.arguments[2:])
            return replace(tree, arguments=(body, tree.arguments[1], *rest))
        return map_children(tree, lambda child: self._on_class(child, residue, bound))

    def _polynomial(self, value: Ratio, place: Expression) -> Expression:
        letter, coefficients = Name(self.index, span=place.span), value.coefficients() or [ZERO]
        terms = (Multiply((literal(c.rational() or 0), *[letter] * degree)) for degree, c in enumerate(coefficients))
        return Add(tuple(terms), span=place.span)

    def _strand(self, residue: int) -> Node:
        """A power keeps its exponent, and a named formula its index, so that all strands have one shape."""
        tree, scope = self._on_class(self.tree, residue), self._scope(residue)
        if (
            isinstance(tree, Power)
            and (form := affine(tree.exponent, scope))
            and None not in (c.integer() for c in form)
        ):
            base = constant(tree.base, scope, f"the base of a power with {self.index} in its exponent")
            exponent = line(tree.exponent, scope, "this exponent")
            with located(tree):
                return at_any_line(nodes.Named("geometric", base), exponent, "the exponent")
        value = scope.node(tree)
        if (
            not self.roundings
            and nodes.FACTORIAL in (value, *value.children)
            and isinstance(tree, Call)
            and tree.name in ("Gamma", "factorial")
        ):
            return replace(value, sequence=_GAMMA) if isinstance(value, nodes.Reindex) else _GAMMA
        named = scope.names.get(tree.name) if isinstance(tree, Call) else None
        if isinstance(named, nodes.Polynomial) and named.kind == "sequence":
            index = line(children(tree)[0], scope, "this index")
            return nodes.Reindex(named, index) if index.step > 0 else value
        return value

    def _definite_sums(self) -> Sequence[Node]:
        """The strands of a sum from one reading of its summand. Read on each class, 1/(n + 2*k) may lose a factor 2."""
        tree = self.tree
        if not isinstance(tree, Call) or tree.name != "sum" or roundings_in_n(tree.arguments[0], self.scope):
            raise Inseparable(tree)
        if any(bound_variable(part) == self.index for part in subtrees(tree)):
            raise Inseparable(tree)
        sums = []
        for residue in self.residues:
            scope = self._scope(residue)
            lower, upper = (line(bound, scope, "a bound") for bound in children(self._on_class(tree, residue))[2:])
            if lower.step >= upper.step or (tree.foreign and upper.at(scope.lowest) + 1 < lower.at(scope.lowest)):
                raise Inseparable(tree)
            total = Summands(self.index, bound_variable(tree) or "", self.scope).total(tree.arguments[0], lower, upper)
            strand = _summands_at(self.scope.as_node(total), Line(self.modulus, residue), (lower, upper))
            sums.append(nodes.Restricted((strand,), scope.lowest, True) if tree.foreign else strand)
        return sums


def _summands_at(node: Node, index: Line, bounds: tuple[Line, Line]) -> Node:
    """A sum of multiples of definite sums, with index(n) for n everywhere but in their bounds."""
    match node:
        case nodes.Add(terms) if type(node) is nodes.Add:
            return nodes.Add(tuple(_summands_at(term, index, bounds) for term in terms))
        case nodes.Multiply(scale, total):
            return nodes.Multiply(strands.section(scale, index), _summands_at(total, index, bounds))
        case nodes.DefiniteSum() if (node.lower, node.upper) == bounds:
            factors = []
            for name, forms, exponent in node.factors:
                moved = tuple(nodes.Plane(a * index.step, b, c + a * index.offset) for a, b, c in forms)
                factors.append(nodes.SummandFactor(name, moved, exponent))
            polynomial = tuple(c.substitute(index.step * T + index.offset) for c in node.polynomial)
            edge_widths(strand := replace(node, polynomial=polynomial, factors=tuple(factors)))
            return strand
    raise Undecided("this is no combination of definite sums")

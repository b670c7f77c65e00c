"""Expressions such as floor(n/2), which are linear in n once n is taken in one residue class."""

from collections.abc import Iterable
from dataclasses import replace
from math import lcm

from certdf.algebra.ratio import VARIABLE, Ratio
from certdf.holonomic.expressions import nodes
from certdf.language.diagnostics import error_at, undecided_at
from certdf.language.traversal import bound_variable, literal, substitute, subtrees
from certdf.language.tree import Add, Call, Expression, Multiply, Name
from certdf.limits import Limit
from certdf.translation.scope import Scope, Value, located
from certdf.translation.subexpressions import affine

PERIOD = Limit("the common denominator of the slopes in n", 12)


def period(trees: Iterable[Expression], scope: Scope) -> int:
    """The common denominator of the slopes of those trees that are linear in the index."""
    slopes = (form[0].rational() for tree in trees if (form := affine(tree, scope)))
    return lcm(*(int(slope.q) for slope in slopes if slope is not None))


def by_residue(call: Call, modulus: int, scope: Scope) -> Value:
    """The call, interlaced from its values at modulus*n + j."""
    index = scope.variable or ""
    with located(call):
        PERIOD.check(modulus)
    if any(bound_variable(part) == index for part in subtrees(call)):
        raise undecided_at(call, "give the summation index a name of its own")
    classes = (Add((Multiply((literal(modulus), Name(index))), literal(j))) for j in range(modulus))
    strand = replace(scope, lowest=scope.lowest // modulus)
    return nodes.Interlace(tuple(strand.node(substitute(call, {index: value})) for value in classes))


def rounded(call: Call, scope: Scope) -> Value:
    """floor or ceiling of a linear form with rational coefficients."""
    if len(call.arguments) != 1 or call.primes:
        raise error_at(call, f"{call.name} has the wrong arguments; write {call.name}(n/2)")
    slope, offset = (part.rational() for part in affine(call.arguments[0], scope) or (Ratio.symbol("x"),) * 2)
    if slope is None or offset is None or (slope and scope.kind == "series"):
        raise undecided_at(call, f"{call.name} is supported for p*n + q with rational p and q")
    if slope.q != 1:
        return by_residue(call, int(slope.q), scope)
    return Ratio.symbol(VARIABLE) * slope + (offset.floor() if call.name.lower() == "floor" else offset.ceil())

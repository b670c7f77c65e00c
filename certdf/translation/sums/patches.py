"""Sequences that follow one formula from some index on, and have values of their own at the few indices before."""

from certdf.algebra.ratio import ZERO
from certdf.errors import InputError
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Line, Node
from certdf.language.traversal import literal, substitute
from certdf.language.tree import Expression
from certdf.translation import operations
from certdf.translation.scope import Scope, Value

_MOST_PATCHES = 40


def patched(formula: Value, start: int, missing: Expression, scope: Scope) -> Node:
    """The formula, plus the value of `missing` at each index in use below `start`. No lower index has a term."""
    lowest, unknown = start, True
    patches: list[Value] = []
    for index in range(start - 1, scope.lowest - 1, -1) if start - scope.lowest <= _MOST_PATCHES else ():
        try:
            value = scope.value(substitute(missing, {scope.variable or "": literal(index)}))
        except InputError:
            unknown = False
            break
        if value != ZERO:
            only_there = nodes.Binomial(0, ZERO, Line(1, -index))
            patches.insert(0, operations.multiply([value, only_there], scope))
        lowest = index
    return nodes.Restricted((scope.as_node(operations.add([formula, *patches], scope)),), lowest, unknown)

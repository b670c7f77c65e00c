"""Sums: written out, partial, definite or infinite."""

from certdf.holonomic import nodes
from certdf.holonomic.nodes import Line
from certdf.holonomic.terms import term_of
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import bound_variable, free_names, literal, substitute, subtrees
from certdf.language.tree import Call, Name
from certdf.translation import arithmetic
from certdf.translation.constants import line
from certdf.translation.generating import infinite_sum
from certdf.translation.scope import Scope, Value, located
from certdf.translation.separation import Separation

# A short sum of constants is written out, which also works where the summand is no sequence that certdf knows.
_SHORT = 100


def summation(call: Call, scope: Scope) -> Value:
    summand, _, first, last = call.arguments
    if last == Name("oo"):
        return infinite_sum(call, scope)
    counter = bound_variable(call) or ""
    lower, upper = (line(bound, scope, "a bound of a sum") for bound in (first, last))
    varies = scope.variable in free_names(summand) - {counter}
    if lower.step == upper.step == 0:
        return _fixed_sum(call, counter, range(lower.offset, upper.offset + 1), varies, scope)
    if not 0 <= lower.step <= upper.step:
        raise undecided_at(call, "the bounds of a sum must not fall, nor the lower one rise faster than the upper")
    if varies and scope.variable:
        return Separation(scope.variable, counter, lower, upper, scope).total(summand)
    return nodes.PartialSum(scope.inner("sequence", counter).node(summand), lower, upper)


def _fixed_sum(call: Call, counter: str, indices: range, varies: bool, scope: Scope) -> Value:
    summand, count = call.arguments[0], max(indices.stop - indices.start, 0)
    if count > _SHORT and not varies:
        terms = scope.inner("sequence", counter).node(summand)
        with located(call):
            return term_of(nodes.PartialSum(terms, Line(0, indices.start), Line(0, indices.stop - 1)), 0)
    with located(call):
        scope.budget.spend(count * sum(1 for _ in subtrees(summand)))
    return arithmetic.add([scope.value(substitute(summand, {counter: literal(k)})) for k in indices], scope)

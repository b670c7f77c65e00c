"""Sums: written out, partial, definite or infinite."""

from contextlib import suppress

from certdf import limits
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Line
from certdf.holonomic.telescoping.summands import Irregular, edge_widths
from certdf.holonomic.unrolling.terms import term_of
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import bound_variable, free_names, literal, substitute, subtrees
from certdf.language.tree import Add, Call, Expression, Name
from certdf.translation import operations
from certdf.translation.scope import WRITTEN_OUT, Scope, Value, located
from certdf.translation.subexpressions import line
from certdf.translation.sums.generating import infinite_sum
from certdf.translation.sums.products import Inseparable
from certdf.translation.sums.separation import Separation
from certdf.translation.sums.summands import Summands

# A short sum of constants is written out, which also works where the summand is no sequence that certdf knows.
_SHORT = 100


def summation(call: Call, scope: Scope) -> Value:
    first, last = call.arguments[2:]
    if last == Name("oo"):
        return infinite_sum(call, scope)
    lower, upper = (line(bound, scope, "a bound of a sum") for bound in (first, last))
    return (_signed_sum if call.foreign else _plain_sum)(call, lower, upper, scope)


def _signed_sum(call: Call, lower: Line, upper: Line, scope: Scope) -> Value:
    """SymPy's sum, which for last < first is minus the sum from last + 1 to first - 1."""
    summand, counter, first, last = call.arguments
    between = Call("sum", (summand, counter, Add((last, literal(1))), Add((first, literal(-1)))), span=call.span)
    length = Line(upper.step - lower.step, upper.offset - lower.offset + 1)
    if length < (0, 0):
        bounds = Line(upper.step, upper.offset + 1), Line(lower.step, lower.offset - 1)
        return operations.negate(_signed_sum(between, *bounds, scope))
    if length.at(scope.lowest) < 0:
        raise undecided_at(call, "the range of this sum is reversed at first")
    total = _plain_sum(call, lower, upper, scope)
    return nodes.Restricted((scope.as_node(total),), -(length.offset // length.step), True) if length.step else total


def _plain_sum(call: Call, lower: Line, upper: Line, scope: Scope) -> Value:
    summand, first, counter = call.arguments[0], call.arguments[2], bound_variable(call) or ""
    varies = scope.variable in free_names(summand) - {counter}
    if lower.step == upper.step == 0:
        return _fixed_sum(call, counter, range(lower.offset, upper.offset + 1), varies, scope)
    if lower.step > upper.step:
        raise undecided_at(call, "the lower bound of a sum must not rise faster than the upper")
    if not varies and lower.step >= 0:
        return nodes.PartialSum(scope.inner("sequence", counter, lower.at(scope.lowest)).node(summand), lower, upper)
    if any(bound_variable(part) == scope.variable for part in subtrees(call)):
        raise undecided_at(call, "give the summation index a name of its own")
    if lower.step == upper.step:
        moving = substitute(summand, {counter: Add((first, Name("_offset")))})
        return _written_out(call, moving, "_offset", range(upper.offset - lower.offset + 1), scope)
    return _definite_sum(summand, scope.variable or "", counter, lower, upper, scope)


def _definite_sum(summand: Expression, index: str, counter: str, lower: Line, upper: Line, scope: Scope) -> Value:
    """Telescoping of one hypergeometric term, and convolutions, are several times faster than the general rule."""
    limits.SHIFT.check(max(abs(lower.step), abs(upper.step)))
    try:
        total = Summands(index, counter, scope).total(summand, lower, upper)
        for node in nodes.walk(scope.as_node(total)):
            if isinstance(node, nodes.DefiniteSum):
                edge_widths(node)
        return total
    except (Inseparable, Irregular):
        if lower.step >= 0:
            with suppress(Inseparable):
                return Separation(index, counter, lower, upper, scope).total(summand)
    raise undecided_at(summand, f"this is not hypergeometric in {index} and {counter}, nor does it split in two")


def _fixed_sum(call: Call, counter: str, indices: range, varies: bool, scope: Scope) -> Value:
    summand, count = call.arguments[0], max(indices.stop - indices.start, 0)
    if count > _SHORT and not varies:
        terms = scope.inner("sequence", counter, indices.start).node(summand)
        with located(call):
            return term_of(nodes.PartialSum(terms, Line(0, indices.start), Line(0, indices.stop - 1)), 0)
    return _written_out(call, summand, counter, indices, scope)


def _written_out(call: Call, summand: Expression, counter: str, indices: range, scope: Scope) -> Value:
    count = max(indices.stop - indices.start, 0)
    with located(call):
        scope.budget.spend(count * sum(1 for _ in subtrees(summand)))
    before, terms = scope.budget.spent, []
    for k in indices:
        terms.append(scope.value(substitute(summand, {counter: literal(k)})))
        # Inner sums spend as they go. The first may be the longest, so only a forecast far past the limit counts.
        if k == indices.start and (forecast := count * (scope.budget.spent - before)) > 5 * WRITTEN_OUT.most:
            with located(call):
                WRITTEN_OUT.check(forecast)
    return operations.add(terms, scope)

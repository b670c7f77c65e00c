"""A sum or a coefficient that only the rule in several variables covers, as a sequence in the index."""

from collections.abc import Callable

from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.linear_forms import variable
from certdf.holonomic.multivariate.regions import Region
from certdf.holonomic.unrolling.terms import term_of
from certdf.language.traversal import free_names
from certdf.language.tree import Call
from certdf.translation import rewritings
from certdf.translation.multivariate.terms import Shared, TermReader
from certdf.translation.scope import Scope, Value, located


def or_multivariate(call: Call, scope: Scope, usually: Callable[[], Value]) -> Value:
    try:
        with rewritings.tentatively():
            return usually()
    except LimitExceeded:
        raise
    except Undecided:
        free = free_names(call)
        if free & scope.outer or (scope.kind == "series" and scope.variable in free):
            raise
    return multivariate(call, scope)


def multivariate(call: Call, scope: Scope) -> Value:
    index = scope.variable if scope.variable in free_names(call) else None
    shared, region = Shared(), Region([variable(0).minus(scope.lowest)])
    term = TermReader(scope, shared, {index: 0} if index else {}, 1, region).term(call)
    whole = shared.whole(term)
    if not term.variables:
        with located(call):
            return term_of(whole, scope.lowest)
    return nodes.Restricted((whole,), scope.lowest, unknown=True) if shared.needs_region else whole

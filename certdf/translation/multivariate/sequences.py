"""A sum or a coefficient that only the rule in several variables covers, as a sequence in the index."""

from collections.abc import Callable

from certdf.errors import LimitExceeded, Undecided
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.multivariate_terms import Multivariate
from certdf.holonomic.unrolling.terms import term_of
from certdf.language.traversal import free_names
from certdf.language.tree import Call
from certdf.translation import rewritings
from certdf.translation.multivariate.shapes import NotFinite, is_plain_coefficient
from certdf.translation.scope import Scope, Value, located


def or_multivariate(call: Call, scope: Scope, usually: Callable[[], Value]) -> Value:
    try:
        with rewritings.tentatively():
            value = usually()
            if isinstance(value, nodes.Interlace) and any(map(_has_multivariate, value.strands)):
                raise Undecided("the general rule takes the integer parts itself, and keeps the sum as it was typed")
            return value
    except LimitExceeded:
        raise
    except Undecided as reason:
        free = free_names(call)
        if free & scope.outer or (scope.kind == "series" and scope.variable in free):
            raise
        if is_plain_coefficient(call, scope.variables):
            raise
        try:
            return _multivariate(call, scope)
        except NotFinite:
            raise reason from None


def _has_multivariate(node: nodes.Node) -> bool:
    return any(isinstance(part, Multivariate) for part in nodes.walk(node))


def _multivariate(call: Call, scope: Scope) -> Value:
    from certdf.translation.multivariate.terms import in_one_index  # other input should not pay for loading it

    whole, needs_region = in_one_index(call, scope)
    if not whole.term.variables:
        with located(call):
            return term_of(whole, scope.lowest)
    return nodes.Restricted((whole,), scope.lowest, unknown=True) if needs_region else whole

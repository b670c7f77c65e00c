"""Find the integer parts in a tree, and read polynomials in them."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from certdf import limits
from certdf.algebra.ratio import ONE, VARIABLE, Ratio
from certdf.errors import CertdfError
from certdf.holonomic.expressions import integer_parts
from certdf.holonomic.expressions.index_nodes import IndexExpression, Rounding, Term
from certdf.language.traversal import bound_variable, children, free_names, literal_integer, scoped_subtrees, subtrees
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power, Vector
from certdf.language.vocabulary import ROUNDING
from certdf.translation.rewritings import recorded
from certdf.translation.scope import Scope
from certdf.translation.subexpressions import polynomial

_HIGHEST_POWER = 16


def is_rounding(tree: Expression, scope: Scope) -> bool:
    return isinstance(tree, Call) and tree.name in ROUNDING and tree.name not in scope.names


def rounding_of(tree: Expression, scope: Scope) -> Rounding | None:
    """The tree as floor or ceiling of a polynomial over the rationals, in n and in other integer parts."""
    if not isinstance(tree, Call) or not is_rounding(tree, scope) or len(tree.arguments) != 1 or tree.primes:
        return None
    argument = expression_of(tree.arguments[0], scope)
    if argument is None and not any(is_rounding(part, scope) for part in subtrees(*tree.arguments)):
        with suppress(CertdfError), recorded():  # a call such as hermite(2, n) is a polynomial too
            value = polynomial(tree.arguments[0], scope)
            argument = None if value is None else (Term(value),)
    if argument is None or any(term.coefficient.names() - {VARIABLE} for term in argument):
        return None
    return Rounding("floor" if tree.name.lower() == "floor" else "ceiling", argument)


def expression_of(tree: Expression, scope: Scope) -> IndexExpression | None:
    """The tree as a polynomial in n and in integer parts, if it is written as one."""
    if isinstance(tree, Name) or scope.variable not in free_names(tree):
        return _leaf(tree, scope)
    if rounding := rounding_of(tree, scope):
        return integer_parts.alone(rounding)
    if isinstance(tree, Call | Vector):
        return None
    found = [expression_of(child, scope) for child in children(tree)]
    if len(parts := [part for part in found if part is not None]) < len(found):
        return None
    match tree, parts:
        case Add(), _:
            return integer_parts.collected(term for part in parts for term in part)
        case Negate(), _:
            return integer_parts.times((Term(-ONE),), parts[0])
        case Multiply(), _:
            return reduce(integer_parts.times, parts)
        case Divide(), [above, (Term(below, ()),)] if below.degree() == 0:
            return integer_parts.times((Term(below.inverse()),), above)
        case Power(_, exponent), [base, _] if 0 < (count := literal_integer(exponent) or 0) <= _HIGHEST_POWER:
            limits.DEGREE.check(count * sum(max(c.degree(), 0) + len(roundings) for c, roundings in base))
            return reduce(integer_parts.times, [base] * count)
    return None


def _leaf(tree: Expression, scope: Scope) -> IndexExpression | None:
    """Whatever is wrong with the tree is reported when it is translated for its value."""
    try:
        with recorded():
            value = scope.value(tree)
    except CertdfError:
        return None
    return integer_parts.collected([Term(value)]) if isinstance(value, Ratio) else None


def _has_only_n(tree: Expression, bound: frozenset[str], scope: Scope) -> bool:
    free = free_names(tree)
    return scope.variable in free and not free & bound


def roundings_in_n(tree: Expression, scope: Scope) -> dict[Expression, Rounding]:
    """The integer parts under the tree that depend on its index, and on none that is bound inside it."""
    calls = (
        part for part, bound in scoped_subtrees(tree) if is_rounding(part, scope) and _has_only_n(part, bound, scope)
    )
    return {call: rounding for call in calls if (rounding := rounding_of(call, scope))}


def typed_expressions(tree: Expression, scope: Scope, bound: frozenset[str] = frozenset()) -> Iterator[IndexExpression]:
    """The largest polynomials in integer parts under the tree, as the statement should show them."""
    if not any(is_rounding(part, scope) for part in subtrees(tree)):
        return
    if _has_only_n(tree, bound, scope) and (expression := expression_of(tree, scope)):
        yield expression
        return
    if isinstance(tree, Add):
        outer = Add(tuple(term for term in tree.terms if not free_names(term) & bound))
        if 1 < len(outer.terms) < len(tree.terms):
            yield from typed_expressions(outer, scope, bound)
    for position, child in enumerate(children(tree)):
        variable = bound_variable(tree) if position == 0 else None
        yield from typed_expressions(child, scope, bound | {variable} if variable else bound)

"""Move an irrational square root into a neighbouring one: `sqrt(2)*sqrt(1+sqrt(1-4*z))` has rational terms."""

from collections.abc import Iterator

from flint import fmpq

from certdf.algebra.ratio import exact_root
from certdf.holonomic.unrolling.terms import term_of
from certdf.language.traversal import free_names, literal, map_children
from certdf.language.tree import Call, Divide, Expression, Multiply, Negate, Number, Power
from certdf.translation.scope import Scope

_HALVES = (Divide(literal(1), literal(2)), literal(fmpq(1, 2)))


def absorb_square_roots(tree: Multiply | Divide, scope: Scope) -> Expression | None:
    """An equal product without square roots of numbers that are not squares, or None if there is nothing to do."""
    roots = [(factor, inside, sign) for factor, sign in _factors(tree, 1) if (inside := _radicand(factor))]
    scale = fmpq(1)
    changes: dict[int, Expression] = {}
    for factor, inside, sign in roots:
        if isinstance(inside, Number) and not inside.rounded and inside.value and exact_root(inside.value, 2) is None:
            scale *= inside.value**sign
            changes[id(factor)] = literal(1)
    if not changes or len({id(factor) for factor, _, _ in roots}) < len(roots):
        return None
    if (root := exact_root(scale, 2)) is not None:
        return Multiply((Number(root), _replaced(tree, changes)), span=tree.span)
    partners = [root for root in roots if scope.kind == "series" and scope.variable in free_names(root[1])]
    if not partners:
        return None
    factor, inside, sign = min(partners, key=lambda partner: _starts_with_square(partner[1], scope))
    changes[id(factor)] = Call("sqrt", (Multiply((Number(scale**sign), inside)),), span=factor.span)
    return _replaced(tree, changes)


def _factors(tree: Expression, sign: int) -> Iterator[tuple[Expression, int]]:
    match tree:
        case Multiply(factors):
            for factor in factors:
                yield from _factors(factor, sign)
        case Divide(numerator, denominator):
            yield from _factors(numerator, sign)
            yield from _factors(denominator, -sign)
        case Negate(operand):
            yield from _factors(operand, sign)
        case _:
            yield tree, sign


def _radicand(tree: Expression) -> Expression | None:
    if isinstance(tree, Call) and tree.name == "sqrt":
        return tree.arguments[0]
    return tree.base if isinstance(tree, Power) and tree.exponent in _HALVES else None


def _starts_with_square(tree: Expression, scope: Scope) -> bool:
    first = term_of(scope.node(tree), 0).rational()
    return first is not None and exact_root(first, 2) is not None


def _replaced(tree: Expression, changes: dict[int, Expression]) -> Expression:
    if isinstance(tree, Multiply | Divide | Negate):
        return map_children(tree, lambda child: _replaced(child, changes))
    return changes.get(id(tree), tree)

"""Which trees are polynomials in some names, and the integer parts in a tree."""

from collections.abc import Collection, Iterator

from certdf.errors import Undecided
from certdf.language.traversal import bound_variable, children, free_names, literal_integer, map_children, subtrees
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Power
from certdf.language.vocabulary import ROUNDING


class Unread(Undecided):
    """The general rule has nothing to add to what the usual reading of this call has said."""


class NotRational(Undecided):
    """A part of the body of a coefficient that is not rational in its letter."""


def is_plain_coefficient(call: Call, names: Collection[str]) -> bool:
    """Whether this is a coefficient of one series, which has none of the names and no coefficient of its own."""
    if call.name != "coefficient" or not (free_names(call.arguments[0]) - {bound_variable(call)}).isdisjoint(names):
        return False
    inner = (part for part in subtrees(call.arguments[0]) if isinstance(part, Call) and part.name == "coefficient")
    return not any(bound_variable(call) in free_names(part) for part in inner)


def is_polynomial(tree: Expression, variables: Collection[str], letters: Collection[str]) -> bool:
    """In the variables, and rational in the letters."""
    free = free_names(tree)
    if free.isdisjoint([*variables, *letters]) or isinstance(tree, Name):
        return True
    if isinstance(tree, Divide) and not free_names(tree.denominator).isdisjoint(variables):
        return False
    if isinstance(tree, Power):
        exponent = literal_integer(tree.exponent)
        if exponent is None or (exponent < 0 and not free.isdisjoint(variables)):
            return False
    is_arithmetic = isinstance(tree, Add | Negate | Multiply | Divide | Power)
    return is_arithmetic and all(is_polynomial(child, variables, letters) for child in children(tree))


def _outside_bodies(tree: Expression) -> tuple[Expression, ...]:
    return children(tree)[2:] if bound_variable(tree) else children(tree)


def roundings(tree: Expression, variables: Collection[str]) -> Iterator[Call]:
    """Those that have a variable and stand outside the bodies of sums, the inner ones first."""
    for child in _outside_bodies(tree):
        yield from roundings(child, variables)
    if isinstance(tree, Call) and tree.name in ROUNDING and not free_names(tree).isdisjoint(variables):
        yield tree


def with_name(tree: Expression, part: Expression, name: str) -> Expression:
    """With a name in place of a part, outside the bodies of sums."""
    if tree == part:
        return Name(name, span=tree.span)
    kept = children(tree)[:2] if bound_variable(tree) else ()
    return map_children(tree, lambda child: child if any(child is k for k in kept) else with_name(child, part, name))


def polynomial_parts(tree: Expression, variables: Collection[str]) -> Iterator[Expression]:
    """The largest parts that have one of the variables and no bound name, if they are polynomials."""
    if free_names(tree).isdisjoint(variables):
        return
    if is_polynomial(tree, variables, ()):
        yield tree
        return
    for child in children(tree):
        yield from polynomial_parts(child, variables)

"""Walking and rebuilding expression trees, with regard to the variables that they bind."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from flint import fmpq, fmpz

from certdf.language.diagnostics import MAX_TREE_DEPTH, too_deep
from certdf.language.tree import Add, Call, Divide, Expression, Multiply, Name, Negate, Number, Power, Vector

# Each of these binds its second argument inside its first. The number is that of its arguments.
_BINDERS = {("sum", 4), ("integral", 4), ("coefficient", 3), ("subs", 3), ("_interlace", 3), ("_hadamard", 3)}
_BINDERS |= {("product", 4)}


def children(tree: Expression) -> tuple[Expression, ...]:
    match tree:
        case Number() | Name():
            return ()
        case Multiply():
            return tree.factors
        case Power():
            return tree.base, tree.exponent
        case Add():
            return tree.terms
        case Negate():
            return (tree.operand,)
        case Call():
            return tree.arguments
        case Divide():
            return tree.numerator, tree.denominator
        case Vector():
            return tree.items


def map_children(tree: Expression, change: Callable[[Expression], Expression]) -> Expression:
    parts = tuple(map(change, children(tree)))
    match tree:
        case Number() | Name():
            return tree
        case Call():
            return Call(tree.name, parts, tree.primes, span=tree.span, foreign=tree.foreign)
        case Add() | Multiply() | Vector():
            return type(tree)(parts, span=tree.span)
        case Negate():
            return Negate(parts[0], span=tree.span)
        case Divide() | Power():
            return type(tree)(parts[0], parts[1], span=tree.span)


def subtrees(*trees: Expression) -> Iterator[Expression]:
    """Every subtree, in reading order."""
    pending = list(reversed(trees))
    while pending:
        tree = pending.pop()
        yield tree
        pending.extend(reversed(children(tree)))


def check_depth(*trees: Expression) -> None:
    level = list(trees)
    for _ in range(MAX_TREE_DEPTH):
        level = [child for tree in level for child in children(tree)]
    if level:
        raise too_deep(level[0])


def bound_variable(tree: Expression) -> str | None:
    """The variable that a sum or the like binds in its first argument."""
    if isinstance(tree, Call) and (tree.name, len(tree.arguments)) in _BINDERS:
        variable = tree.arguments[1]
        return variable.name if isinstance(variable, Name) else None
    return None


def _is_root(tree: Expression) -> bool:
    """It is a number, whatever letter its polynomial has."""
    return isinstance(tree, Call) and tree.name == "root"


def scoped_subtrees(*trees: Expression) -> Iterator[tuple[Expression, frozenset[str]]]:
    """Every subtree, with the variables that are bound around it."""
    pending = [(tree, frozenset[str]()) for tree in reversed(trees)]
    while pending:
        tree, bound = pending.pop()
        yield tree, bound
        parts, variable = () if _is_root(tree) else children(tree), bound_variable(tree)
        pending.extend((part, bound) for part in reversed(parts[2:] if variable else parts))
        if variable:
            pending.append((parts[0], bound | {variable}))


def free_names(*trees: Expression) -> set[str]:
    """The names that stand bare, not applied to arguments, and that nothing binds."""
    return {tree.name for tree, bound in scoped_subtrees(*trees) if isinstance(tree, Name) and tree.name not in bound}


def substitute(tree: Expression, values: Mapping[str, Expression]) -> Expression:
    """Replace free names. The caller sees to it that nothing in `tree` binds a name in the values."""
    if isinstance(tree, Name):
        return values.get(tree.name, tree)
    if _is_root(tree):
        return tree
    variable = bound_variable(tree)
    if variable and isinstance(tree, Call):
        body = substitute(tree.arguments[0], {name: value for name, value in values.items() if name != variable})
        rest = (substitute(argument, values) for argument in tree.arguments[2:])
        return Call(tree.name, (body, tree.arguments[1], *rest), span=tree.span, foreign=tree.foreign)
    return map_children(tree, lambda child: substitute(child, values))


def unplaced(tree: Expression) -> Expression:
    """Without positions, so that no message quotes text that the user has not typed."""
    return replace(map_children(tree, unplaced), span=None)


def multiplied(factors: Sequence[Expression]) -> Expression:
    return Multiply(tuple(factors)) if len(factors) > 1 else factors[0] if factors else literal(1)


def literal(value: int | fmpz | fmpq) -> Expression:
    return Number(fmpq(value)) if value >= 0 else Negate(Number(fmpq(-value)))


def literal_integer(tree: Expression) -> int | None:
    """The value of a tree such as `3` or `-3`."""
    sign, number = (-1, tree.operand) if isinstance(tree, Negate) else (1, tree)
    return sign * int(number.value.p) if isinstance(number, Number) and number.value.q == 1 else None

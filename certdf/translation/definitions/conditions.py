"""Initial values: terms of a sequence, or Taylor coefficients of a series."""

from collections.abc import Iterator, Mapping, Sequence
from math import factorial

from certdf import limits
from certdf.algebra.constants import is_parametric
from certdf.algebra.ratio import ONE, ZERO, Ratio, T
from certdf.language.diagnostics import error_at, undecided_at
from certdf.language.traversal import children, free_names, literal, subtrees
from certdf.language.tree import Add, Call, Clause, Expression, Name
from certdf.translation.definitions.unknowns import has_order_term, mentions, occurrences
from certdf.translation.formulas.series import derivative_order
from certdf.translation.scope import Scope
from certdf.translation.subexpressions import constant, polynomial
from certdf.translation.variables import with_arguments


def initial_values(
    unknown: str, conditions: Sequence[Clause], listed: Mapping[int, Expression], scope: Scope
) -> dict[int, Ratio]:
    """The values by index, from the conditions in the text and from those that are listed apart."""
    if scope.kind == "series" and min(listed, default=0) < 0:
        raise error_at(None, "the initial values of a series start at index 0")
    values = {index: _value(tree, scope) for index, tree in listed.items()}
    for clause in conditions:
        if set(clause.relations) != {"="}:
            raise error_at(clause, "an initial condition is an equation; write it with =")
        read = _expansion if has_order_term(clause) else _chain
        for index, value in read(unknown, clause, scope):
            if values.setdefault(index, value) != value:
                raise error_at(clause, f"this contradicts another initial value of {unknown}")
    return values


def centre_of(unknown: str, conditions: Sequence[Clause], scope: Scope) -> Ratio | None:
    """The one point at which the conditions on a series are given, if there are any."""
    points: list[tuple[Ratio, Expression]] = []
    for side in (side for clause in conditions for side in clause.sides):
        for bound in occurrences("O", side):
            linear = (polynomial(tree, scope) for tree in subtrees(*children(bound)) if isinstance(tree, Add))
            offset, slope = next((p.coefficients() for p in linear if p and p.degree() == 1), (ZERO, ONE))
            points.append((-offset / slope, bound))
        if isinstance(side, Call) and mentions(unknown, side) and free_names(side).isdisjoint(scope.variables):
            typed = _point_and_order(unknown, side, scope)[0]
            points.append((constant(typed, scope, "the point of an initial condition"), typed))
    for point, place in points:
        if point != points[0][0]:
            raise undecided_at(place, "certdf solves no boundary value problems; give all conditions at one point")
    return points[0][0] if points else None


def is_branched(clause: Clause, scope: Scope) -> bool:
    """Whether it gives first terms that are more than a polynomial and the O of a power."""
    if not has_order_term(clause) or len(clause.sides) != 2 or scope.kind != "series":
        return False
    expansion = clause.sides[1]
    terms = expansion.terms if isinstance(expansion, Add) else (expansion,)
    bounds = [term for term in terms if isinstance(term, Call) and term.name == "O"]
    others = [term for term in terms if term not in bounds]
    if not bounds or mentions("O", *others):
        return True
    return any(polynomial(tree, scope) is None for tree in (*others, *(bound.arguments[0] for bound in bounds)))


def _value(tree: Expression, scope: Scope) -> Ratio:
    completed = with_arguments(tree, scope.names, scope.kind, scope.variable or "")
    return constant(completed, scope, "an initial value")


def _chain(unknown: str, clause: Clause, scope: Scope) -> Iterator[tuple[int, Ratio]]:
    """`a(0) = a(1) = 1`, or `y'(0) = 2`."""
    given = [side for side in clause.sides if not mentions(unknown, side)]
    if len(given) != 1:
        raise error_at(clause, f"an initial condition gives one value; write {unknown}(0) = 1 or the like")
    value = _value(given[0], scope)
    for side in clause.sides:
        if side is given[0]:
            continue
        point, order = _point_and_order(unknown, side, scope)
        if scope.kind == "sequence":
            if order:
                raise error_at(side, f"{unknown} is a sequence, which has no derivative")
            place = constant(point, scope, "the index of an initial value")
            if is_parametric(place):
                raise undecided_at(point, "certdf starts a recurrence only at a number; shift the index to start at 0")
            if (index := place.integer()) is None:
                raise error_at(point, "the index of an initial value must be an integer")
            yield index, value
        else:
            limits.EXCEPTIONAL_INDEX.check(order)
            yield order, value / factorial(order)


def _point_and_order(unknown: str, side: Expression, scope: Scope) -> tuple[Expression, int]:
    match side:
        case Call(name, (point,), primes) if name == unknown:
            return point, primes
        case Call("subs", (body, variable, point)):
            order = 0
            while isinstance(body, Call) and body.name == "diff" and body.arguments[1] == variable:
                order += derivative_order(body, scope)
                body = body.arguments[0]
            if isinstance(body, Name | Call) and body.name == unknown and children(body) in ((), (variable,)):
                return point, order + body.primes
    raise error_at(side, f"an initial condition has one term on its own; write {unknown}(0) = 1 or the like")


def _expansion(unknown: str, clause: Clause, scope: Scope) -> Iterator[tuple[int, Ratio]]:
    """`y = 3*z^2 + O(z^3)`."""
    letter = scope.variable or ""
    malformed = error_at(clause, f"write the first terms as {unknown} = 1 + 2*{letter} + O({letter}^2)")
    if scope.kind != "series" or len(clause.sides) != 2:
        raise malformed
    head, expansion = clause.sides
    terms = list(expansion.terms) if isinstance(expansion, Add) else [expansion]
    bounds = [term for term in terms if isinstance(term, Call) and term.name == "O"]
    if head not in (Name(unknown), Call(unknown, (Name(letter),))) or len(bounds) != 1:
        raise malformed
    terms.remove(bounds[0])
    size = polynomial(bounds[0].arguments[0], scope)
    known = polynomial(Add((*terms, literal(0))), scope) if not mentions(unknown, expansion) else None
    if size is None or known is None or not size or (size / T ** size.degree()).rational() is None:
        raise malformed
    if known.degree() >= size.degree():
        raise error_at(bounds[0], "this hides some of the terms before it; raise its exponent")
    coefficients = known.coefficients()
    return enumerate(coefficients + [ZERO] * (size.degree() - len(coefficients)))

"""First terms with a pole, a power or a logarithm in them, as in y = sqrt(z) + O(z) or y = log(z)*(1 + O(z))."""

from collections.abc import Sequence

from flint import acb, ctx, fmpq

from certdf import limits
from certdf.algebra import constants
from certdf.algebra.operators import Operator, common_denominator, indicial_polynomial
from certdf.algebra.ratio import ZERO, Ratio, T
from certdf.errors import InputError
from certdf.holonomic.expressions import build, nodes
from certdf.holonomic.expressions.nodes import Node, Start, Typed
from certdf.holonomic.expressions.text import Names, scalar
from certdf.holonomic.unrolling import definitions
from certdf.holonomic.unrolling.branched import Branches, branching_operand
from certdf.holonomic.unrolling.terms import Terms
from certdf.language.diagnostics import undecided_at
from certdf.language.traversal import map_children, subtrees
from certdf.language.tree import Add, Call, Clause, Expression, Multiply, Name
from certdf.translation.scope import Scope, located

_UNKNOWN = "_o"  # the factor that each O hides
_LONGEST = 100


def define_branched(name: str, equation: Sequence[Ratio], right: Node | None, clause: Clause, scope: Scope) -> Node:
    scale, branches = (
        common_denominator(equation),
        Branches(Terms(Names(variable=scope.variable or "z", centre=scope.centre))),
    )
    operator = definitions.trimmed(name, [coefficient * scale for coefficient in equation])
    right = right and build.multiply(build.polynomial("series", scale), right)
    if right is not None and branches.is_branched(right):
        raise undecided_at(clause, "with such first terms, the right side of the equation must be a Laurent series")
    expansion = clause.sides[1]
    bounds = [tree for tree in subtrees(expansion) if isinstance(tree, Call) and tree.name == "O"]
    with located(clause):
        if isinstance(expansion, Add) and len(bounds) == 1 and bounds[0] in expansion.terms:
            known = scope.node(Add(tuple(term for term in expansion.terms if term != bounds[0])))
            typed = Typed(known, _order(scope.node(bounds[0].arguments[0]), branches))
        else:
            typed = Typed(scope.node(_marked(expansion)), None)
        starts = starts_of(typed.terms, typed.order, branches)
        if typed.order is not None:
            _require_determined(name, operator, typed.order)
        if right is not None and all(start.exponent.integer() is None for start in starts):
            raise InputError("the right side of the equation needs first terms with integer powers too; give them")
        node = nodes.BranchedDefinition(name, operator, right, starts, typed if _has_sides(typed.terms) else None)
        for exponent, log, series in branches.solution(node):
            try:
                definitions.check(series)
            except InputError:
                front = f"the power {scalar(exponent)} and log^{log}"
                raise InputError(f"the terms with {front} contradict the equation, or leave a later one free") from None
    return node


def starts_of(terms: Node, order: fmpq | None, branches: Branches) -> tuple[Start, ...]:
    return tuple(_up_to_unknowns(terms, branches) if order is None else _below(order, terms, branches))


def _has_sides(terms: Node) -> bool:
    """A power or logarithm of the variable less the centre is principal on every side. Any other may not be."""
    return any(branching_operand(node) not in (None, build.polynomial("series", T)) for node in nodes.walk(terms))


def _marked(tree: Expression) -> Expression:
    if isinstance(tree, Call) and tree.name == "O":
        return Multiply((Name(_UNKNOWN), tree.arguments[0]), span=tree.span)
    return map_children(tree, _marked)


def _up_to_unknowns(node: Node, branches: Branches) -> list[Start]:
    starts = []
    for exponent, rows in branches.starts(node, _LONGEST):
        hidden = [
            next((n for n, term in enumerate(row) if _UNKNOWN in constants.parameters_in(term)), None) for row in rows
        ]
        if all(place is None for place in hidden):
            raise InputError(f"the terms with the power {scalar(exponent)} have no O of their own")
        shortest = min(place for place in hidden if place is not None)
        lengths = [shortest if place is None else place for place in hidden]
        if any(
            _UNKNOWN not in constants.parameters_in(term) and term
            for row, n in zip(rows, lengths, strict=True)
            for term in row[n:]
        ):
            raise InputError("an O hides some of the terms before it; raise its exponent")
        starts.append(Start(exponent, tuple(row[:length] for row, length in zip(rows, lengths, strict=True))))
    return starts


def _order(bound: Node, branches: Branches) -> fmpq:
    starts = [start for start in branches.starts(bound, 2) if any(map(any, start.rows))]
    if len(starts) != 1 or (order := starts[0].exponent.rational()) is None or any(r[1] for r in starts[0].rows):
        raise undecided_at(None, "a lone O must have a rational power in it; write z^a*(1 + O(z)) for other powers")
    return order


def _below(order: fmpq, known: Node, branches: Branches) -> list[Start]:
    starts = []
    for exponent, rows in branches.starts(known, _LONGEST):
        if (first := exponent.rational()) is None:
            raise undecided_at(None, "a power that is not rational needs an O of its own, as in z^a*(1 + O(z))")
        length = max(int((order - first).ceil()), 0)
        limits.Limit("the number of first terms", _LONGEST).check(length)
        if any(any(row[length:]) for row in rows):
            raise InputError("the O hides some of the terms before it; raise its exponent")
        starts += [Start(exponent, tuple(row[:length] for row in rows))] if any(map(any, rows)) else []
    return starts or [Start(ZERO, ((ZERO,) * max(int(order.ceil()), 0),))]


def _require_determined(name: str, operator: Operator, order: fmpq) -> None:
    """A solution that starts with any power past the O, integer or not, could be added."""
    indicial = indicial_polynomial(operator).substitute(T + order)
    if constants.is_parametric(indicial):
        raise undecided_at(
            None, "the exponents depend on parameters, so write each power with its own O: z^a*(1 + O(z))"
        )
    with ctx.workprec(256):
        if not _has_only_left_roots([constants.enclosure(c) for c in indicial.coefficients()]):
            raise InputError(
                f"these terms do not determine {name}, since the equation has another solution that the O hides;"
                " give more terms, or write each power with its own O, as in sqrt(z)*(1 + O(z))"
            )


def _has_only_left_roots(coefficients: list[acb]) -> bool:
    """Whether all roots are shown to have a negative real part, by Schur's reduction."""
    while len(coefficients) > 1:
        at_minus_1 = sum((c * (-1) ** k for k, c in enumerate(coefficients)), acb(0))
        at_1 = sum(coefficients, acb(0))
        if not abs(at_1) > abs(at_minus_1):
            return False
        mirrored = [c.conjugate() * (-1) ** k for k, c in enumerate(coefficients)]
        rest = [at_1.conjugate() * c - at_minus_1 * m for c, m in zip(coefficients, mirrored, strict=True)]
        quotient = [rest.pop()]
        while len(rest) > 1:
            quotient.append(rest.pop() - quotient[-1])
        coefficients = [c / abs(at_1) for c in reversed(quotient)]
    return True

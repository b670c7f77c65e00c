"""The complete definition of an object, from an operator that it satisfies and its terms."""

from collections.abc import Callable

from certdf import limits
from certdf.algebra.operators import Operator, free_indices, integer_roots, lowered
from certdf.algebra.ratio import ZERO, Ratio, dot
from certdf.errors import Undecided
from certdf.holonomic.expressions.nodes import DifferentialDefinition, Node, Polynomial, RecurrenceDefinition
from certdf.holonomic.expressions.text import Names, brief, parameters, unused_name
from certdf.holonomic.unrolling.terms import Terms

Term = Callable[[int], Ratio]


def of_recurrence(
    name: str, operator: Operator, valid_from: int, first: int, term: Term, right: Ratio = ZERO
) -> RecurrenceDefinition:
    """The sequence from `first` on, with the recurrence started as early as it holds and no needless initial value."""
    dropped, operator = lowered(operator)
    right = right.shifted(-dropped)
    order = len(operator) - 1
    earliest = first if order or right else first + 1
    start = max(valid_from + dropped, earliest)

    def holds(n: int) -> bool:
        return dot([(p.at(n), term(n + i).scalar()) for i, p in enumerate(operator)]) == right.at(n)

    while start > earliest and holds(start - 1):
        start -= 1
    indices = [*range(first, start + order), *(root + order for root in integer_roots(operator[-1]) if root >= start)]
    initial = tuple((index, term(index)) for index in indices or [first])
    return RecurrenceDefinition(name, 0, operator, Polynomial("sequence", right) if right else None, start, initial)


def of_equation(name: str, operator: Operator, term: Term, right: Ratio = ZERO) -> DifferentialDefinition:
    length = max([0, *free_indices(operator)]) + 1
    limits.EXCEPTIONAL_INDEX.check(length)
    forcing = Polynomial("series", right) if right else None
    return DifferentialDefinition(name, operator, forcing, tuple(map(term, range(length))))


def name_for(node: Node, names: Names) -> str:
    return unused_name("abcuv" if node.kind == "sequence" else "yfgh", {*parameters(node), names.index, names.variable})


def require_power_series(node: Node, terms: Terms) -> None:
    if order := terms.series.pole_order(node):
        z = terms.names.variable
        factor = z if order == 1 else f"{z}^{order}"
        raise Undecided(
            f"{brief(node, terms.names)} has a pole, and this needs a power series; multiply it by {factor}"
        )

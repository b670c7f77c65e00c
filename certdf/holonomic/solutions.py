"""The complete definition of a node, from an operator that annihilates it."""

from certdf import limits
from certdf.algebra.operators import Operator, free_indices, integer_roots
from certdf.algebra.ratio import Ratio, total
from certdf.errors import InputError
from certdf.holonomic.nodes import DifferentialDefinition, Node, RecurrenceDefinition
from certdf.holonomic.terms import Terms
from certdf.holonomic.text import brief, parameters, unused_name


def solution_of_recurrence(operator: Operator, valid_from: int, node: Node, first: int, terms: Terms) -> Node:
    """The sequence from `first` on, with the recurrence started as early as it holds and no needless initial value."""
    dropped = next(shift for shift, coefficient in enumerate(operator) if coefficient)
    operator = tuple(coefficient.shifted(-dropped) for coefficient in operator[dropped:])
    order = len(operator) - 1
    earliest = first if order else first + 1
    start = max(valid_from + dropped, earliest)
    while start > earliest and not total(
        p.at(start - 1) * terms.term(node, start - 1 + i) for i, p in enumerate(operator)
    ):
        start -= 1
    indices = [*range(first, start + order), *(root + order for root in integer_roots(operator[-1]) if root >= start)]
    initial = tuple((index, Ratio.of(terms.term(node, index))) for index in indices)
    return RecurrenceDefinition(_name("abcuv", node, terms), 0, operator, None, start, initial)


def solution_of_equation(operator: Operator, node: Node, terms: Terms) -> Node:
    require_power_series(node, terms)
    length = max([0, *free_indices(operator)]) + 1
    limits.EXCEPTIONAL_INDEX.check(length)
    initial = tuple(Ratio.of(terms.term(node, k)) for k in range(length))
    return DifferentialDefinition(_name("yfgh", node, terms), operator, None, initial)


def _name(letters: str, node: Node, terms: Terms) -> str:
    return unused_name(letters, {*parameters(node), terms.names.index, terms.names.variable})


def require_power_series(node: Node, terms: Terms) -> None:
    if order := terms.series.pole_order(node):
        z = terms.names.variable
        factor = z if order == 1 else f"{z}^{order}"
        raise InputError(f"{brief(node, terms.names)} has a pole at 0; multiply it by {factor} to get a power series")

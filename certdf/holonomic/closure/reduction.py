"""Guess, then prove: the smallest operator that can be found for a node, and its algebraic equation."""

from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from certdf.algebra.operators import Operator, free_indices, past_roots
from certdf.algebra.truncated import Truncated, evaluate
from certdf.errors import InputError
from certdf.holonomic.closure import candidates
from certdf.holonomic.closure.candidates import Homogeneous
from certdf.holonomic.closure.forms import combine
from certdf.holonomic.closure.ledger import Ledger
from certdf.holonomic.expressions import nodes
from certdf.holonomic.expressions.nodes import Node
from certdf.holonomic.expressions.text import is_over_q
from certdf.holonomic.unrolling import definitions, solutions
from certdf.holonomic.unrolling.terms import Terms

_BRANCH_TERMS = 40
_ATTEMPTS = 2  # a series that mimics an algebraic one for long gives false candidates without end


class Equality(NamedTuple):
    """A definition that equals a node, and the operator that proves it. No step has recorded it yet."""

    definition: nodes.Definition
    operator: Operator

    @property
    def order(self) -> int:
        return len(self.definition.coefficients) - 1


def _by_closure(ledger: Ledger, node: Node, start: int) -> tuple[Homogeneous, Operator]:
    operator = ledger.annihilator(node)
    if node.kind == "series":
        solutions.require_power_series(node, ledger.terms)
        ledger.speed_up(node, max([0, *free_indices(operator)]))
    else:
        ledger.raise_past_roots(operator[-1])
    return _solution(ledger, node, operator, start), operator


def smallest(ledger: Ledger, node: Node, start: int) -> Equality:
    """The node's definition by the operator of least order found, from `start` on if it is a sequence."""
    definition, operator = _by_closure(ledger, node, start)
    while (factor := candidates.smaller_operator(definition)) is not None:
        if node.kind == "sequence":
            ledger.raise_threshold(candidates.past_exceptions(definition.coefficients))
        smaller = _proved_solution(ledger, node, factor, operator, start)
        if smaller is None or len(smaller.coefficients) >= len(definition.coefficients):
            break
        definition = smaller
    return Equality(definition, operator)


def _solution(ledger: Ledger, node: Node, operator: Operator, start: int) -> Homogeneous:
    name = solutions.name_for(node, ledger.names)
    if node.kind == "series":
        return solutions.of_equation(name, operator, lambda n: ledger.value(node, n))
    valid_from = past_roots(ledger.threshold, operator[-1])
    return solutions.of_recurrence(name, operator, valid_from, start, lambda n: ledger.value(node, n))


def _proved_solution(ledger: Ledger, node: Node, factor: Operator, known: Operator, start: int) -> Homogeneous | None:
    """The definition by `factor`, if `known` annihilates it too and the terms that `known` leaves free agree."""
    candidate, scratch = _solution(ledger, node, factor, start), type(ledger)(ledger.names)
    try:
        definitions.check(candidate)
    except InputError:
        return None
    algebra, images = scratch.algebra(node), [scratch.form(candidate)]
    for _ in known[1:]:
        images.append(algebra.shift(images[-1]) if node.kind == "sequence" else algebra.derivative(images[-1]))
    if combine(zip(known, images, strict=True)):
        return None
    ledger.raise_threshold(scratch.threshold)
    return candidate if _agree(ledger, node, candidate, start, known) else None


def _agree(ledger: Ledger, node: Node, candidate: Node, start: int, operator: Operator) -> bool:
    terms, indices = Terms(), ledger.decisive_indices(node, candidate, start, operator)
    return all(ledger.value(node, n) == terms.term(candidate, n) for n in indices)


def algebraic(ledger: Ledger, node: Node, most_unknowns: int) -> Equality | None:
    """An algebraic definition of a power series, if its polynomial has at most so many coefficients."""
    known, terms = smallest(ledger, node, 0).definition, Terms()
    if not isinstance(known, nodes.DifferentialDefinition):
        raise TypeError(node)
    # With no singular point but 0 the series is entire, so it is algebraic only as a polynomial, which has order 1.
    if len(known.coefficients) > 2 and len(known.coefficients[-1].num) == 1:
        return None
    for polynomial in islice(candidates.algebraic_equations(known, most_unknowns), _ATTEMPTS):
        count = len(known.initial) + (_BRANCH_TERMS if is_over_q(known) else 6)
        if is_over_q(known) and not _fits_further(polynomial, known, terms):
            continue
        with suppress(InputError):
            candidate = definitions.define_algebraic(
                known.name, polynomial, {n: terms.ratio(known, n) for n in range(count)}
            )
            operator = ledger.annihilator(nodes.Add((node, nodes.Negate(candidate))))
            if _agree(ledger, node, candidate, 0, operator):
                return Equality(candidate, operator)
    return None


def _fits_further(polynomial: Operator, known: Node, terms: Terms) -> bool:
    """An even series such as cosh(z) fits a false equation twice as far as others do, and its form is costly."""
    length = 4 * sum(coefficient.degree() + 2 for coefficient in polynomial) + _BRANCH_TERMS
    return evaluate(polynomial, Truncated((terms.term(known, n) for n in range(length)), length)).valuation() is None


def is_minimal(definition: nodes.Definition) -> bool:
    """Whether no operator of lower order exists: order 1 is least unless the object is eventually zero."""
    if isinstance(definition, nodes.AlgebraicDefinition) or definition.right is not None:
        return False
    if len(definition.coefficients) != 2:
        return len(definition.coefficients) == 1
    if isinstance(definition, nodes.BranchedDefinition):
        return any(any(row) for start in definition.initial for row in start.rows)
    if isinstance(definition, nodes.DifferentialDefinition):
        return any(definition.initial)
    recursion = Terms().recursion(definition)
    last = past_roots(recursion.regular_from, recursion.coefficients[0])
    return last - recursion.first < 1000 and bool(recursion.term(last))

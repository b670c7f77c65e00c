"""Balls around the terms of an analysed sequence (spec/asymptotic.md, Terms with constants)."""

from flint import acb, arb, ctx

from ..exact.far_terms import far_terms
from ..exact.sequence import Sequence
from ..kernel.graph import Graph
from . import costs
from .base_field import BaseOperator
from .scalar_balls import scalar_ball

# The guard bits for each step of a recurrence, in the order in which they are tried.
GUARDS = [1, 2, 4, 8, 16, 32, 64]


def enclosed_terms(graph: Graph, node: Sequence, indices: range) -> list[arb | acb]:
    """From the exact terms, which may contain Pi and constants. Those that are proved real are `arb`."""
    return [scalar_ball(graph, term) for term in far_terms(node, indices)]


def unrolled(graph: Graph, node: Sequence, operator: BaseOperator, steps: range) -> list[arb | acb]:
    """The r terms after these steps, at each of which the recurrence must hold and p_r must not be 0.

    Radii grow by some bits a step, so guard bits are tried. Each trial gives enclosures.
    """
    order, wanted = len(operator.parts) - 1, ctx.prec
    for guard in (len(steps) * bits for bits in GUARDS):
        costs.pay_for_unrolling(graph.budget, steps, operator.outline, wanted, guard)
        if operator.base is not None:
            costs.pay_for_irrational_unrolling(graph.budget, steps, operator.outline, wanted + guard)
        with ctx.workprec(wanted + guard + 64):
            terms = enclosed_terms(graph, node, range(steps.start, steps.start + order))
            *lower, last = operator.balls()
            for n in steps:
                earlier = sum(term * p(n) for term, p in zip(terms, lower, strict=True))
                terms = [*terms[1:], -earlier / last(n)]
            if is_accurate(terms, wanted):
                break
    return terms


def is_accurate(terms: list[arb | acb], bits: int) -> bool:
    return max(term.rad() for term in terms) * 2**bits <= max(term.abs_lower() for term in terms)

"""The recurrence of an analysed sequence over the integers, and balls around its terms (spec/asymptotic.md)."""

from flint import arb, ctx, fmpq, fmpz_poly

from ..exact.far_terms import far_terms, integral
from ..exact.sequence import Sequence
from ..kernel.graph import Graph
from ..kernel.ring import Operator
from ..kernel.stops import require
from ..numerical.constants import at_pi
from . import costs

# The guard bits for each step of a recurrence, in the order in which they are tried.
GUARDS = [1, 2, 4, 8, 16, 32, 64]


def over_integers(polynomials: Operator, what: str) -> list[fmpz_poly]:
    require(all(isinstance(unit, fmpq) for p in polynomials for unit, _ in p.parts), f"{what} has a parameter")
    return integral(polynomials)


def enclosed_terms(graph: Graph, node: Sequence, indices: range) -> list[arb]:
    """From the exact terms, which may contain Pi."""
    fractions = map(graph.ring.lift, far_terms(node, indices))
    return [at_pi(graph, term.numerator) / at_pi(graph, term.denominator) for term in fractions]


def unrolled(graph: Graph, node: Sequence, operator: list[fmpz_poly], steps: range) -> list[arb]:
    """The r terms after these steps, at each of which the recurrence must hold and p_r must not be 0.

    Radii grow by some bits a step, so guard bits are tried. Each trial gives enclosures.
    """
    order, wanted = len(operator) - 1, ctx.prec
    for guard in (len(steps) * bits for bits in GUARDS):
        costs.pay_for_unrolling(graph.budget, steps, operator, wanted, guard)
        with ctx.workprec(wanted + guard + 64):
            terms = enclosed_terms(graph, node, range(steps.start, steps.start + order))
            for n in steps:
                earlier = sum(term * p(n) for term, p in zip(terms, operator, strict=False))
                terms = [*terms[1:], -earlier / operator[-1](n)]
            if is_accurate(terms, wanted):
                break
    return terms


def is_accurate(terms: list[arb], bits: int) -> bool:
    return max(term.rad() for term in terms) * 2**bits <= max(term.abs_lower() for term in terms)

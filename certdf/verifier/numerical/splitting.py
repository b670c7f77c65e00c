"""Running equation (1) past the last exponent by a product tree (spec/numerical.md, The error of a truncated series).

The state has a row for each of the last s terms, and one for each sum. No term is changed, so this adds no error.
"""

from functools import reduce
from math import factorial, prod

from flint import arb, arb_poly, ctx, fmpz_poly

from ..kernel.budget import Budget
from ..kernel.integers import ceiling
from . import costs, tuning
from .ball_recurrence import BallRecurrence, PartialSum
from .jets import Jet, Polynomial, over, times


def split(recurrence: BallRecurrence, ring: Jet, start: int, stop: int, budget: Budget) -> PartialSum:
    """From the s + 1 terms before `start` to `stop` or past it.

    The sums are the Taylor coefficients of Σ u_n·x^(λ + n + S), over the new terms alone.
    """
    order, logs, span, matrix = recurrence.order, recurrence.logs, recurrence.span, recurrence.matrix
    size = span + len(recurrence.rows)
    growth = tuning.growth(order, recurrence.bits, stop)
    # The length is even, so that x^n is the same at the start of every block.
    block = 2 * tuning.pairs_in_block(order, stop - start, growth)
    leaves = ceiling(stop - start, block)
    costs.product_tree(budget, leaves=leaves, block=block, growth=growth, order=order, logs=logs, span=span, size=size)
    leaf = at_shift(recurrence, cancelled(recurrence, block_matrix(recurrence, block)))

    def product(first: int, count: int) -> Jet:
        if count == 1:
            return [matrix(size, size, [entry(first) for entry in entries]) for entries in leaf]
        half = count // 2
        return times(product(first + half * block, count - half), product(first, half))

    tree = product(start, leaves)
    denominator = [part[size - 1, size - 1] for part in tree]
    zeros = [0] * len(recurrence.columns)
    initial = [matrix(terms.tolist()[1:] + [zeros] * len(recurrence.rows)) for terms in ring]
    final = [part.tolist() for part in over(times(tree, initial), denominator)]
    # With these the weights of `block_matrix` become C(λ + n + S, i)·x^(n − i).
    units = [arb(side ** ((start + i) % 2)) / (recurrence.scale**i * factorial(i)) for side, i in recurrence.rows]
    sums = [matrix([[c * unit for c in row] for row, unit in zip(rows[span:], units, strict=True)]) for rows in final]
    last_terms = [matrix([zeros, *rows[:span]]) for rows in final]
    return PartialSum(last_terms, sums, start + leaves * block)


def block_matrix(recurrence: BallRecurrence, count: int) -> list[Polynomial]:
    """The matrix that takes the state over `count` indices from n: its numerators by rows, as polynomials in n.

    The last is their common denominator. The sums give u_(n + step) the weight scale^i·[λ + n + step]_i·x^step.
    """
    polynomial, span = recurrence.polynomial, recurrence.span
    zero, denominator = polynomial(), polynomial([1])
    # Each row gives a term or a sum, as a combination of the s terms before n.
    terms = [[denominator if i == j else zero for j in range(span)] for i in range(span)]
    sums = [[zero] * span for _ in recurrence.rows]
    for step in range(count):
        leading, *lower = [q_j(polynomial([step, 1])) for q_j in recurrence.q]
        oldest_first = list(zip(reversed(lower), terms, strict=True))
        new = [-sum((q_j * row[j] for q_j, row in oldest_first), zero) for j in range(span)]
        # Multiplying everything else by Q_0 takes the place of dividing the new term.
        denominator = leading * denominator
        terms = [*[[leading * c for c in row] for row in terms[1:]], new]
        for row, (side, i) in zip(sums, recurrence.rows, strict=True):
            factors = [recurrence.line + recurrence.scale * (step - k) for k in range(i)]
            weight = prod(factors, start=polynomial([side**step]))
            row[:] = [leading * c + weight * term for c, term in zip(row, new, strict=True)]
    # The old sums enter no term, and each is carried over to itself.
    places = range(len(sums))
    term_rows = [row + [zero] * len(sums) for row in terms]
    sum_rows = [row + [denominator if i == j else zero for j in places] for i, row in enumerate(sums)]
    return [entry for row in term_rows + sum_rows for entry in row]


def cancelled(recurrence: BallRecurrence, entries: list[Polynomial]) -> list[Polynomial]:
    """The polynomials without their common factor, if they are exactly over Z. It divides an invertible map."""
    are_short = (c.is_integer() and tuning.magnitude(abs(c)) < ctx.prec for q in entries for c in q.coeffs())
    if not (recurrence.is_real and all(are_short)):
        return entries
    exact = [q.unique_fmpz_poly() for q in entries]
    common = reduce(fmpz_poly.gcd, exact)
    return [arb_poly(q // common) for q in exact]


def at_shift(recurrence: BallRecurrence, entries: list[Polynomial]) -> list[list[Polynomial]]:
    """For each t < K, the coefficients of S^t in the polynomials at n + S, by Taylor's formula."""
    jet = [entries]
    for t in range(1, recurrence.logs):
        jet.append([recurrence.polynomial([c / t for c in entry.derivative().coeffs()]) for entry in jet[-1]])
    return jet

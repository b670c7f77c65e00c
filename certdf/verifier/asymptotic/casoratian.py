"""The Casoratian and the coordinates (spec/asymptotic.md, Bounds for all n ≥ N)."""

from functools import reduce
from itertools import accumulate
from math import prod

from flint import acb, acb_mat, arb, fmpq, fmpz_poly

from ..kernel.stops import require
from .solutions import Bound, Solution, largest, moduli


def bracket(p: fmpz_poly, start: int) -> tuple[fmpq, arb, Bound]:
    """For p = c·n^d(1 + bv + …): b, ξ and a bound on 1/p."""
    degree, c = p.degree(), p.leading_coefficient()
    b, leading = fmpq(p[degree - 1] if degree else 0, c), abs(c) * arb(start) ** degree
    sigma = moduli(p.truncate(max(degree - 1, 0)))(start) * start**2 / leading
    spread = abs(b) + sigma / start
    require(2 * spread <= start, "the start is too small for the first or the last coefficient of the recurrence")
    return b, sigma + spread * spread + abs(b), Bound(1 / (leading * (1 - spread / start)), arb(-degree))


def cofactors(matrix: list[list[Bound]]) -> list[Bound]:
    """Bounds on the cofactors of the last row, by Hadamard's inequality."""
    norms = []
    for column in zip(*matrix[:-1], strict=True):
        norms.append(Bound(arb(sum(entry.value * entry.value for entry in column)).sqrt(), largest(column).exponent))
    return [prod(norms[:j] + norms[j + 1 :], start=Bound(arb(1), arb(0))) for j in range(len(matrix))]


def coordinates(
    solutions: list[Solution], operator: list[fmpz_poly], start: int, terms: list[arb]
) -> tuple[list[acb], Bound]:
    """c(N), and a bound for every i on the factor of Σ y_j(n) in (2)."""
    (b_first, xi_first, _), (b_last, xi_last, over_last) = bracket(operator[0], start), bracket(operator[-1], start)
    numbered, residuals = list(enumerate(solutions)), [phi.residual(operator) * over_last for phi in solutions]
    s = list(accumulate((phi.growth for phi in solutions[:-1]), Bound.__mul__, initial=Bound(arb(1), arb(0))))
    # V is Φ with row i divided by s_i, and column j multiplied by columns[j]/H_j.
    columns = [s[j] * phi.growth**-j for j, phi in numbered]
    entries = [
        [phi.majorant(i, fmpq(1, start)) * phi.growth**i * columns[j] * s[i] ** -1 for j, phi in numbered]
        for i in range(len(s))
    ]
    weights = [(m * column * s[-1] ** -1).next(start) for m, column in zip(cofactors(entries), columns, strict=True)]
    error = reduce(Bound.__add__, [residuals[j] * phi.decay * weights[j] for j, phi in numbered])

    delta = sum(phi.power / 2 + phi.exponent.ball.real + j * phi.power for j, phi in numbered) - b_first + b_last
    xi = xi_first + xi_last + abs(sum(phi.power for phi in solutions))
    over_product = Bound((xi / (start - 1)).exp(), delta).next(start)
    factors = [columns[j].value / phi.scale(start) for j, phi in numbered]
    matrix = acb_mat([[phi.value(start + i) * factors[j] / s[i].value for j, phi in numbered] for i in range(len(s))])
    determinant = matrix.det()
    margin = abs(determinant) - (error * over_product).total(start)
    require(margin.is_finite() and margin > 0, "the solutions are not shown to be independent from the start on")

    scaled = matrix.solve(acb_mat([[term / s[i].value] for i, term in enumerate(terms)]), nonstop=True)
    coupling = largest(weights) * over_product * Bound(1 / margin, arb(0)) * largest(residuals)
    return [scaled[j, 0] * factor for j, factor in enumerate(factors)], coupling

"""The solutions are independent from N on, and the coordinates of the sequence in them change by at most (2).

See spec/asymptotic.md, The Casoratian, and Coordinates. `start` is N.
"""

from functools import reduce
from math import prod
from typing import NamedTuple

from flint import acb, acb_mat, arb, arb_poly, fmpq, fmpz_poly

from ..kernel.stops import require
from .base_field import Coefficient
from .bounds import Bound, constant_bound, largest
from .solutions import Solution


class Bracket(NamedTuple):
    """For p = c·n^d·(1 + bv + …): the logarithm of the bracket is b·log(1 + v) within ξv², and `inverse` bounds 1/p.

    Only the real part of b is kept, which is all that the modulus of the bracket needs.
    """

    b: fmpq | arb
    xi: arb
    inverse: Bound


class Scaling(NamedTuple):
    """V is Φ with row i divided by rows[i] = s_i, and with column j multiplied by columns[j] = s_j/g_j^j over H_j."""

    rows: list[Bound]
    columns: list[Bound]


class Coordinates(NamedTuple):
    """c(N), in the order of the solutions, and a bound for every i on the factor of Σ y_j(n) in (2)."""

    initial: dict[Solution, acb]
    coupling: Bound


def bracket(p: Coefficient, start: int) -> Bracket:
    degree, (*lower, c) = p.degree(), p.coeffs()
    second = lower.pop() if lower else 0
    b = fmpq(second, c) if isinstance(p, fmpz_poly) else second / c
    leading = abs(c) * arb(start) ** degree
    sigma = arb_poly([abs(later) for later in lower])(start) * start**2 / leading
    # The bracket is within spread·v of 1.
    spread = abs(b) + sigma / start
    require(2 * spread <= start, "the start is too small for the first or the last coefficient of the recurrence")
    xi = sigma + spread * spread + abs(b)
    least_value = leading * (1 - spread / start)
    return Bracket(b.real if isinstance(b, acb) else b, xi, Bound(1 / least_value, arb(-degree)))


def scaling_of(solutions: list[Solution]) -> Scaling:
    s = [constant_bound(1)]
    for phi in solutions[:-1]:
        s.append(s[-1] * phi.growth)
    return Scaling(s, [s[j] * phi.growth**-j for j, phi in enumerate(solutions)])


def column_norm(phi: Solution, column: Bound, rows: list[Bound], start: int) -> Bound:
    """A bound on the Euclidean norm of the column of φ in V, within these rows."""
    entries = [phi.majorant(i, fmpq(1, start)) * phi.growth**i * column * s**-1 for i, s in enumerate(rows)]
    squares = sum(entry.value * entry.value for entry in entries)
    return Bound(arb(squares).sqrt(), largest(entries).exponent)


def cofactors(solutions: list[Solution], scaling: Scaling, start: int) -> list[Bound]:
    """The M_j. By Hadamard's inequality, a cofactor of the last row is at most the product of the other columns."""
    upper_rows = scaling.rows[:-1]
    if not upper_rows:
        return [constant_bound(1)]
    norms = [column_norm(phi, scaling.columns[j], upper_rows, start) for j, phi in enumerate(solutions)]
    return [prod(norms[:j] + norms[j + 1 :], start=constant_bound(1)) for j in range(len(norms))]


def weights_of(solutions: list[Solution], scaling: Scaling, start: int) -> list[Bound]:
    """Bounds on M_j·s_j/(s_(r−1)·g_j^j) at n + 1."""
    over_last_row = scaling.rows[-1] ** -1
    pairs = zip(cofactors(solutions, scaling, start), scaling.columns, strict=True)
    return [(cofactor * column * over_last_row).next(start) for cofactor, column in pairs]


def inverse_product(solutions: list[Solution], first: Bracket, last: Bracket, start: int) -> Bound:
    """1/T₋(n) = exp(Ξ/(N − 1))·(n/N)^δ. This rests on condition 3."""
    shares = [phi.power / 2 + phi.exponent.ball.real + j * phi.power for j, phi in enumerate(solutions)]
    delta = sum(shares) - first.b + last.b
    xi = first.xi + last.xi + abs(sum(phi.power for phi in solutions))
    return Bound((xi / (start - 1)).exp(), delta)


def scaled_casoratian(solutions: list[Solution], factors: list[acb], rows: list[Bound], start: int) -> acb_mat:
    """V(N), for these factors of the columns."""
    columns = list(zip(solutions, factors, strict=True))
    return acb_mat([[phi.value(start + i) * factor / s.value for phi, factor in columns] for i, s in enumerate(rows)])


def coordinates_of(
    terms: list[arb | acb], solutions: list[Solution], operator: list[Coefficient], start: int
) -> Coordinates:
    """The coordinates of the sequence whose r terms from N on are these.

    D = det V has D(n + 1) = t(n)·D(n) + err(n). So |D(n)| ≥ T₋(n)·margin, for margin = |D(N)| − Σ |err(m)|/T₋(m + 1).
    If the margin is positive, then Φ(n) is invertible for all n ≥ N, and (2) holds.
    """
    first, last = bracket(operator[0], start), bracket(operator[-1], start)
    residuals = [phi.residual(operator) * last.inverse for phi in solutions]
    scaling = scaling_of(solutions)
    weights = weights_of(solutions, scaling, start)
    error = reduce(Bound.__add__, [residuals[j] * phi.decay() * weights[j] for j, phi in enumerate(solutions)])
    over_product = inverse_product(solutions, first, last, start).next(start)

    factors = [scaling.columns[j].value / phi.scale(start) for j, phi in enumerate(solutions)]
    matrix = scaled_casoratian(solutions, factors, scaling.rows, start)
    margin = abs(matrix.det()) - (error * over_product).total(start)
    require(margin.is_finite() and margin > 0, "the solutions are not shown to be independent from the start on")

    scaled_terms = acb_mat([[term / s.value] for term, s in zip(terms, scaling.rows, strict=True)])
    scaled = matrix.solve(scaled_terms, nonstop=True)
    initial = {phi: scaled[j, 0] * factors[j] for j, phi in enumerate(solutions)}
    coupling = largest(weights) * over_product * constant_bound(1 / margin) * largest(residuals)
    return Coordinates(initial, coupling)

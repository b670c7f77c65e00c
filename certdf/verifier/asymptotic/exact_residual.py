"""Condition 1: the series (1) of a family is 0 modulo x^K (spec/asymptotic.md, Approximate solutions).

Here v = x^q, and `count` is K.
"""

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from ..kernel.budget import Budget
from ..kernel.stops import require
from . import costs
from .base_field import BaseOperator
from .families import Family

# Polynomials in x, log n and the generator w of a field.
SERIES = fmpq_mpoly_ctx.get(("x", "log", "w"), "lex")
X, LOG, _ = SERIES.gens()


def lifted(value: fmpq_poly | fmpz_poly, k: int = 0) -> fmpq_mpoly:
    """A polynomial in w, times x^k."""
    return SERIES.from_dict({(k, 0, j): c for j, c in enumerate(value.coeffs())})


def in_x(coefficients: dict[int, fmpq]) -> fmpq_mpoly:
    """The polynomial with these coefficients, by power of x."""
    return SERIES.from_dict({(k, 0, 0): c for k, c in coefficients.items()})


def binomials(exponent: fmpq, i: int, highest: int) -> list[fmpq]:
    """The coefficients of (1 + iv)^exponent up to v^highest."""
    coefficients = [fmpq(1)]
    for j in range(highest):
        coefficients.append(coefficients[j] * i * (exponent - j) / (j + 1))
    return coefficients


def log_of_step(i: int, highest: int) -> dict[int, fmpq]:
    """The coefficients of log(1 + iv) up to v^highest, by power of v."""
    return {j: -fmpq((-i) ** j, j) for j in range(1, highest + 1)}


def log_of_quotient(family: Family, i: int) -> dict[int, fmpq_poly]:
    """The coefficients of log h_i by power of x, at least those below x^K."""
    q, highest = family.q, family.vanishing // family.q
    logarithm = {}
    # At v^j, (n + i)·log(1 + iv) − i has i/(j + 1) times the coefficient of log(1 + iv).
    for j, c in log_of_step(i, highest).items():
        logarithm[q * j] = (family.power * i / (j + 1) + family.exponent) * c
    # The terms Q_t·x^(−t)·((1 + iv)^(t/q) − 1). Since 0 < t < q, no power of x comes twice.
    for t, coefficient in enumerate(family.stretch, 1):
        _, *after_one = binomials(fmpq(t, q), i, highest + 1)
        for j, c in enumerate(after_one, 1):
            logarithm[q * j - t] = coefficient * c
    return logarithm


def quotient(family: Family, i: int) -> fmpq_mpoly:
    """h_i modulo x^K, from x·h' = x·(log h)'·h."""
    modulus = fmpq_poly(family.field.polynomial)
    slopes = [(j, j * c) for j, c in log_of_quotient(family, i).items() if c]
    h = [fmpq_poly([1])]
    for k in range(1, family.vanishing):
        convolution = sum((c * h[k - j] for j, c in slopes if j <= k), fmpq_poly())
        h.append(convolution % modulus / k)
    return sum(lifted(c, k) for k, c in enumerate(h))


def shifted_power(k: int, i: int, q: int, count: int) -> fmpq_mpoly:
    """x^k·(1 + iv)^(−k/q) modulo x^K, which is x^k at n + i."""
    highest = (count - k - 1) // q if i else 0
    return in_x({k + q * j: c for j, c in enumerate(binomials(fmpq(-k, q), i, highest))})


def shifted(family: Family, series: list[list[fmpq_mpoly]], i: int) -> fmpq_mpoly:
    """The last sum of (1) modulo x^K, for the u_lk in `series`."""
    q, count = family.q, family.vanishing
    rows = [SERIES.constant(0)] * len(series)
    for k in range(max(map(len, series))):
        power = shifted_power(k, i, q, count)
        for log, row in enumerate(series):
            if k < len(row):
                rows[log] = rows[log] + row[k] * power
    # Horner's rule in log(n + i).
    shifted_log = LOG + in_x({q * j: c for j, c in log_of_step(i, count // q).items()})
    total = rows.pop()
    for lower_row in reversed(rows):
        total = total * shifted_log % X**count + lower_row
    return total


def scaled_coefficient(family: Family, p: fmpz_poly, excess: fmpq) -> fmpq_mpoly:
    """p(n)·n^(−excess) modulo x^K, where excess ≥ deg p is a multiple of 1/q."""
    by_power = {int(family.q * (excess - d)): c for d, c in enumerate(p.coeffs())}
    return in_x({k: c for k, c in by_power.items() if k < family.vanishing})


def require_vanishing(family: Family, operator: BaseOperator, budget: Budget) -> None:
    """Σ p_i(n)·n^(κi − w*)·ρ^i·h_i·(the series at n + i) is 0 modulo x^K, in the field of the family."""
    costs.pay_for_exact_residual(budget, family, operator.outline)
    count, weight = family.vanishing, family.weight(operator.outline)
    cut, modulus = X**count, lifted(family.field.polynomial)
    series = [[lifted(u) for u in row[:count]] for row in family.series]
    total, rate_to_i = SERIES.constant(0), SERIES.constant(1)
    for i, parts in enumerate(operator.parts):
        scaled = (scaled_coefficient(family, p, weight - family.power * i) for p in parts)
        if factor := sum(p * lifted(power) for p, power in zip(scaled, family.tower.powers, strict=False)):
            factor = factor * quotient(family, i) % cut
            factor = factor * rate_to_i % modulus
            total += factor * shifted(family, series, i) % cut
        rate_to_i = rate_to_i * lifted(family.rate) % modulus
    require(total % modulus == 0, f"the residual does not vanish to the order {count}")

"""What the asymptotic rules cost. Soundness does not depend on this file: an estimate can only stop the check."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import ctx, fmpq_poly, fmpz, fmpz_poly

from ..kernel.budget import POLYNOMIAL, Budget
from ..numerical.balls import pay

if TYPE_CHECKING:
    from .families import Family
    from .monomials import Monomial
    from .solutions import Entry
    from .stated_terms import Term


def height(polynomial: fmpq_poly) -> int:
    """The size in bits of a coefficient."""
    return polynomial.numer().height_bits() + polynomial.denom().bit_length()


def pay_for_characteristic(budget: Budget, value: fmpq_poly, modulus: fmpq_poly) -> None:
    degree = modulus.degree()
    bits = degree * (height(value) + degree * height(modulus))
    pay(budget, 10 * degree**3, bits, bits)


def pay_for_tower(budget: Budget, elements: list[fmpq_poly], modulus: fmpq_poly, below: fmpq_poly) -> None:
    degree = max(modulus.degree(), below.degree())
    bits = degree * (max(map(height, elements)) + degree * (height(modulus) + height(below)))
    pay(budget, 10 * len(elements) * degree**3, bits, bits)


def pay_for_separation(budget: Budget, polynomial: fmpq_poly) -> None:
    pay(budget, 200 + 10 * len(polynomial), ctx.prec, ctx.prec)


def pay_for_common_multiple(budget: Budget, one: fmpq_poly, other: fmpq_poly) -> None:
    pay(budget, 10 * len(one) * len(other), height(one), height(other))


def pay_for_resultant(budget: Budget, minimal: fmpq_poly) -> None:
    degree = minimal.degree()
    bits = degree * (height(minimal) + degree)
    pay(budget, degree**5, 2 * bits, bits)


def pay_for_exact_residual(budget: Budget, family: Family, operator: list[fmpz_poly]) -> None:
    """By an estimate of the size of its coefficients."""
    elements = [u for row in family.series for u in row[: family.vanishing]]
    denominator = fmpz(1)
    for u in elements:
        pay(budget, 20, denominator.bit_length(), height(u))
        denominator = denominator.lcm(u.denom())
    series_bits = denominator.bit_length() + max(map(height, elements), default=0)

    bits_per_order = sum(map(height, [family.rate, family.exponent, *family.stretch]))
    bits_per_order += family.power.height_bits() + 32
    bits_per_order += (family.degree - 1) * family.field.polynomial.height_bits()
    factor_bits = (family.vanishing + len(operator)) * bits_per_order + max(p.height_bits() for p in operator)
    factor_bits += sum(map(height, family.tower.powers[1:-1]))

    bits = series_bits + factor_bits
    terms = (family.vanishing + 1) * family.degree * len(family.series)
    budget.check(POLYNOMIAL, 4 * terms * (2 + bits // 64))
    pay(budget, len(operator) * terms * (terms + 30 * family.vanishing) // 4, bits, factor_bits)


def pay_for_bounds(budget: Budget, families: list[Family], operator: list[fmpz_poly], q: int, precision: int) -> None:
    order = len(operator) - 1
    size = sum(family.degree * sum(map(len, family.series)) for family in families) + sum(map(len, operator))
    pay(budget, 20 * order * (size + order * (order + 200 * q)), precision, precision)


def pay_for_unrolling(budget: Budget, steps: range, operator: list[fmpz_poly], wanted: int, guard: int) -> None:
    pay(budget, 8 * len(steps) * len(operator), wanted + guard, 256)


def pay_for_irrational_unrolling(budget: Budget, steps: range, operator: list[fmpz_poly], bits: int) -> None:
    pay(budget, 4 * len(steps) * len(operator), bits, bits)
    pay(budget, 2 * len(steps) * sum(map(len, operator)), bits, 64)


def pay_for_derivative(budget: Budget, p: fmpz_poly, derivative: fmpq_poly, minimal: fmpq_poly) -> None:
    bits = height(derivative) + len(p) * height(minimal)
    pay(budget, 10 * len(p) * len(minimal), ctx.prec + bits, ctx.prec)


def pay_for_gamma(budget: Budget) -> None:
    pay(budget, 1000 + ctx.prec // 8, ctx.prec, ctx.prec)


def pay_for_peaks(budget: Budget, entries: list[Entry]) -> None:
    pay(budget, 500 * len(entries), ctx.prec, ctx.prec)


def pay_for_far_value(budget: Budget, terms: list[Term], q: int) -> None:
    pay(budget, 5000 * len(terms) * q, ctx.prec, ctx.prec)


def pay_for_stirling_factor(budget: Budget) -> None:
    pay(budget, 1000, ctx.prec, ctx.prec)


def pay_for_merging(budget: Budget, group: list[Monomial], q: int) -> None:
    pay(budget, 100 * q * (1 + len(group)), ctx.prec, ctx.prec)


def pay_for_matching(budget: Budget, formula: list[Monomial], monomials: list[Monomial], q: int) -> None:
    size = sum(q + len(term.stretch) for term in formula)
    pay(budget, 200 * size * (len(formula) + len(monomials)), ctx.prec, ctx.prec)

"""Families of approximate solutions, and conditions 2 and 3 (spec/asymptotic.md, Approximate solutions)."""

from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from ..kernel.budget import Limit
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer, typed
from ..numerical.constants import Constants, rational
from ..numerical.roots import Roots
from .number_fields import characteristic, element

SOLUTIONS = Limit("the order of an analysed recurrence, or a power of the logarithm", 60)
LENGTH = Limit("the length of an asymptotic series", 1_000)


class Characteristics(NamedTuple):
    """For ρ, α and each Q_t, the monic polynomial whose roots are its values in the solutions of a family."""

    rate: fmpq_poly
    exponent: fmpq_poly
    stretch: list[fmpq_poly]


@dataclass(frozen=True, eq=False)
class Family:
    """H(n)·Σ u_lk·log(n)^l·x^k, for H(n) = (n/e)^(κn)·ρ^n·exp(Σ Q_t·n^(t/q))·n^α, with elements of one field."""

    field: Roots
    q: int
    power: fmpq  # κ
    rate: fmpq_poly  # ρ
    stretch: list[fmpq_poly]  # Q_1, Q_2, …
    exponent: fmpq_poly  # α
    series: list[list[fmpq_poly]]  # u_lk, by l and then by k
    vanishing: int  # K
    characteristics: Characteristics

    @property
    def degree(self) -> int:
        """The number of its solutions."""
        return self.field.polynomial.degree()

    @property
    def highest_log(self) -> int:
        """ℓ."""
        return len(self.series) - 1

    def weight(self, operator: list[fmpz_poly]) -> fmpq:
        """w*."""
        return max(p.degree() + self.power * i for i, p in enumerate(operator) if p)


def read_elements(value: Any, field: Roots) -> list[fmpq_poly]:
    field.budget.check(LENGTH, len(typed(value, list)))
    return [element(item, field) for item in value]


def read_family(value: Any, reader: Constants, q: int) -> Family:
    fields, budget = Fields(value), reader.budget
    field = fields.get("field", reader.irreducible)
    power = fields.get("power", rational, budget)
    rate = fields.get("rate", element, field)
    exponent = fields.get("exponent", element, field)
    stretch = fields.get("stretch", read_elements, field)
    series = fields.each("series", read_elements, field, least=1)
    vanishing = fields.get("vanishing", integer, 0)
    fields.finish()
    budget.check(SOLUTIONS, max(field.polynomial.degree(), len(series) - 1))
    budget.check(LENGTH, vanishing)
    require((q * power).q == 1, "the power times the ramification is not an integer")
    require(rate != 0, "the rate is 0")
    require(len(stretch) == q - 1, "the length of the stretch is not the ramification less 1")
    characteristics = Characteristics(
        characteristic(rate, field), characteristic(exponent, field), [characteristic(c, field) for c in stretch]
    )
    return Family(field, q, power, rate, stretch, exponent, series, vanishing, characteristics)


def sum_of_roots(monic: fmpq_poly) -> fmpq:
    return -monic[monic.degree() - 1]


def product_of_moduli(monic: fmpq_poly) -> fmpq:
    """That of its roots."""
    return abs(monic[0])


def require_complete(families: list[Family], operator: list[fmpz_poly]) -> None:
    """Conditions 2 and 3: there are r solutions, and their κ, |ρ| and Q_t together are those of p_0/p_r."""
    first, last = operator[0], operator[-1]
    order = len(operator) - 1
    require(sum(family.degree for family in families) == order, "the number of solutions is not the order")

    powers = sum(family.degree * family.power for family in families)
    require(powers == first.degree() - last.degree(), "the powers have a wrong sum")

    rates = prod(product_of_moduli(family.characteristics.rate) for family in families)
    ratio = fmpq(first.leading_coefficient(), last.leading_coefficient())
    require(rates == abs(ratio), "the rates have a wrong product")

    for of_one_degree in zip(*[family.characteristics.stretch for family in families], strict=True):
        require(sum(map(sum_of_roots, of_one_degree)) == 0, "the stretches do not add up to 0")

"""Families of approximate solutions, and conditions 2 and 3 (spec/asymptotic.md, Approximate solutions)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import acb_poly, ctx, fmpq, fmpq_poly

from ..kernel.budget import Limit
from ..kernel.stops import require
from ..kernel.syntax import Fields, integer, typed
from ..numerical.constants import Constants, rational
from ..numerical.roots import Roots
from . import costs
from .base_field import Base, BaseOperator, Coefficient, Tower, modulus_of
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
    base: Base | None
    tower: Tower

    @property
    def degree(self) -> int:
        """That of its field over Q."""
        return self.field.polynomial.degree()

    def places(self) -> list[int]:
        """Those of the roots that give a solution: at each of them, the family's element for θ is θ."""
        if self.base is None:
            return list(range(self.degree))
        image, roots = acb_poly(self.tower.powers[1]), self.field.balls(ctx.prec)
        return [place for place, root in enumerate(roots) if self.base.is_generator(image(root))]

    @property
    def highest_log(self) -> int:
        """ℓ."""
        return len(self.series) - 1

    def weight(self, operator: Sequence[Coefficient]) -> fmpq:
        """w*."""
        return max(p.degree() + self.power * i for i, p in enumerate(operator) if p.degree() >= 0)


def read_elements(value: Any, field: Roots) -> list[fmpq_poly]:
    field.budget.check(LENGTH, len(typed(value, list)))
    return [element(item, field) for item in value]


def read_family(value: Any, reader: Constants, q: int, base: Base | None = None) -> Family:
    fields, budget = Fields(value), reader.budget
    field = fields.get("field", reader.irreducible)
    power = fields.get("power", rational, budget)
    rate = fields.get("rate", element, field)
    exponent = fields.get("exponent", element, field)
    stretch = fields.get("stretch", read_elements, field)
    series = fields.each("series", read_elements, field, least=1)
    vanishing = fields.get("vanishing", integer, 0)
    image = fmpq_poly() if base is None else fields.get("base", element, field)
    fields.finish()
    budget.check(SOLUTIONS, max(field.polynomial.degree(), len(series) - 1))
    budget.check(LENGTH, vanishing)
    require((q * power).q == 1, "the power times the ramification is not an integer")
    require(rate != 0, "the rate is 0")
    require(len(stretch) == q - 1, "the length of the stretch is not the ramification less 1")
    characteristics = Characteristics(
        characteristic(rate, field), characteristic(exponent, field), [characteristic(c, field) for c in stretch]
    )
    if base is not None:
        costs.pay_for_tower(budget, [image, rate, *stretch], fmpq_poly(field.polynomial), modulus_of(base))
    tower = Tower(fmpq_poly(field.polynomial), image, modulus_of(base))
    return Family(field, q, power, rate, stretch, exponent, series, vanishing, characteristics, base, tower)


def require_complete(families: list[Family], operator: BaseOperator) -> None:
    """Conditions 2 and 3: there are r solutions, and their κ, |ρ| and Q_t together are those of p_0/p_r."""
    first, *_, last = operator.outline
    order = len(operator.outline) - 1
    require(sum(family.tower.count for family in families) == order, "the number of solutions is not the order")

    powers = sum(family.tower.count * family.power for family in families)
    require(powers == first.degree() - last.degree(), "the powers have a wrong sum")

    rates = operator.leading(-1)
    for family in families:
        rates = rates * family.tower.product(family.rate) % modulus_of(operator.base)
    require(operator.leading(0) in (rates, -rates), "the rates have a wrong product")

    for of_one_degree in zip(*[map(family.tower.sum, family.stretch) for family in families], strict=True):
        require(sum(of_one_degree) == 0, "the stretches do not add up to 0")

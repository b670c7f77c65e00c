"""An operator over Q, its singular points, and the exact recurrence at each (spec/numerical.md, Local bases)."""

from abc import ABC, abstractmethod
from functools import reduce
from math import prod
from typing import Any

from flint import acb, arb, fmpq, fmpq_mpoly, fmpq_poly, fmpz

from ..kernel.budget import Budget, Limit
from ..kernel.ring import Operator, Scalar
from ..kernel.stops import require
from . import costs
from .bivariate import NOTHING, X, in_z
from .constants import Constant
from .exponents import Class, zero_exponent
from .roots import ALGEBRAIC, Roots, RootTable

ORDER = Limit("the order of an operator that is solved numerically", 100)


def without_denominators(operator: Operator, budget: Budget) -> list[fmpq_poly]:
    """The p_i, times the least common denominator of their coefficients."""
    order = len(operator) - 1
    require(order >= 1, "the operator has order 0")
    values: list[Any] = [c for p_i in operator for c in p_i.coefficients.values()]
    require(all(isinstance(c, fmpq) for c in values), "the operator has a parameter or an irrational constant")
    degree = max(j for p_i in operator for j in p_i.coefficients)
    budget.check(ORDER, order)
    budget.check(ALGEBRAIC, degree)
    costs.common_denominator(budget, values)
    common = reduce(fmpz.lcm, {c.q for c in values})
    return [fmpq_poly([p_i.coefficients.get(j, 0) for j in range(degree + 1)]) * common for p_i in operator]


class Singularities(ABC):
    """What a route needs to know of an operator L = Σ p_i·(d/dz)^i. `height` is the length of its numbers."""

    degree: int
    height: int

    def __init__(self, table: RootTable, order: int) -> None:
        self.table, self.budget, self.order = table, table.budget, order
        # Sets of singular points, each with a method `balls`, and the order v of p_r at them.
        self.singular: dict[Any, int] = {}
        self.zero = zero_exponent(table)
        # An ordinary point has the simple exponents 0, ..., r − 1, and no logarithm.
        self.ordinary = [Class(self.zero, dict.fromkeys(range(order), 1), 1)]

    @abstractmethod
    def coefficients(self) -> list[list[Any]]:
        """Those of each p_i from degree 0 up, exactly or as balls."""

    @abstractmethod
    def roots_at(self, point: Constant) -> Any:
        """The key of `singular` to which the point is shown to belong, or None."""

    @abstractmethod
    def decides(self, point: Constant) -> bool:
        """Whether `vanishing` is known to be right at this point."""

    @abstractmethod
    def has_no_other_point(self, centre: acb, radius: arb) -> bool:
        """Whether the closed disk is shown to have no singular point but those in `singular`."""

    def scalars(self) -> list[Scalar]:
        """The singular points that are known as elements of K."""
        return []

    def vanishing(self, point: Constant) -> int:
        """The order v of p_r at the point. One that is not shown to be singular counts as ordinary."""
        return self.singular.get(self.roots_at(point), 0)


class Structure(Singularities):
    """An operator with integer coefficients. `singular` has the roots of each factor of p_r."""

    def __init__(self, operator: Operator, table: RootTable) -> None:
        self.p = without_denominators(operator, table.budget)
        super().__init__(table, len(self.p) - 1)
        self.degree = max(p_i.degree() for p_i in self.p)
        self.height = max(p_i.numer().height_bits() for p_i in self.p)
        self.singular = table.factor(self.p[-1])

    def coefficients(self) -> list[list[fmpz]]:
        return [p_i.numer().coeffs() for p_i in self.p]

    def roots_at(self, point: Constant) -> Roots | None:
        return point.roots if point.roots in self.singular else None

    def decides(self, point: Constant) -> bool:
        return point.roots is not None

    def has_no_other_point(self, centre: acb, radius: arb) -> bool:
        return True

    def recurrence(self, roots: Roots, count: int) -> list[fmpq_mpoly]:
        """The first `count` Q_j(X) for h = 1, over Q[z]/(f), at the roots of f. This rejects an irregular point.

        The coefficient of x^j in P_i is the Taylor coefficient of p_i of index k = j + v − (r − i).
        """
        f = fmpq_poly(roots.polynomial)
        v, r = self.singular.get(roots, 0), self.order
        count = min(count, self.degree + r - v + 1)
        costs.exact_recurrence(self.budget, r, self.degree, self.height, roots.polynomial, derivatives=count + v)
        q = [NOTHING] * count
        for i, p_i in enumerate(self.p):
            falling = prod(X - t for t in range(i))
            least_order = v - (r - i)
            taylor = p_i
            for k in range(least_order + count):
                if coefficient := taylor % f:
                    require(k >= least_order, "the point is an irregular singular point")
                    q[k - least_order] += in_z(coefficient) * falling
                taylor = taylor.derivative() / (k + 1)
        return q
